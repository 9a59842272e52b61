import { defineCommand } from "../../command.js";
import { options } from "./flags.js";

export const submitCommand = defineCommand({
  usage: "submit [dir]",
  summary: "Prepare the pull request that adds or updates the extension",
  options,
  run: async (flags, streams) => (await import("./run.js")).runSubmit(flags, streams),
});

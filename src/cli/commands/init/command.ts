import { defineCommand } from "../../command.js";
import { options } from "./flags.js";

export const initCommand = defineCommand({
  usage: "init [dir]",
  summary: "Write description.yml, the registry's file, for an existing extension",
  options,
  run: async (flags, streams) => (await import("./run.js")).runInit(flags, streams),
});

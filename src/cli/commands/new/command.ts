import { defineCommand } from "../../command.js";
import { options } from "./flags.js";

export const newCommand = defineCommand({
  usage: "new [dir]",
  summary: "Create a DuckDB community extension",
  options,
  run: async (flags, streams) => (await import("./run.js")).runNew(flags, streams),
});

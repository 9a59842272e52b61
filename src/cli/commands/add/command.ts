import { defineCommand } from "../../command.js";
import { options } from "./flags.js";

export const addCommand = defineCommand({
  usage: "add <kind> <function>",
  summary: "Add a function, with its test, to an extension",
  options,
  run: async (flags, streams) => (await import("./run.js")).runAdd(flags, streams),
});

import { defineCommand } from "../../command.js";
import { options } from "./flags.js";

export const upgradeCommand = defineCommand({
  usage: "upgrade [dir]",
  summary: "Move the extension to a new DuckDB release",
  options,
  run: async (flags, streams) => (await import("./run.js")).runUpgrade(flags, streams),
});

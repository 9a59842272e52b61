import { defineCommand } from "../../command.js";
import { testFlags } from "./flags.js";

export const testCommand = defineCommand({
  usage: "test [paths..]",
  summary: "Build the extension and run its SQL tests in real DuckDB",
  options: testFlags,
  async run(args, streams) {
    if (args.watch) return (await import("./watch.js")).watchTests(args, streams);
    return (await import("./run.js")).runTests(args, streams);
  },
});

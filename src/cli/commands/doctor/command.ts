import { defineCommand } from "../../command.js";

export const doctorCommand = defineCommand({
  usage: "doctor [dir]",
  summary: "Show what the project needs, and what this machine has",
  options: (parser) =>
    parser
      .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
      .example("$0 doctor", "Check the compilers, Python, the DuckDB releases, the hook and the cache"),
  run: async ({ dir }, streams) => (await import("./run.js")).runDoctor(dir, streams),
});

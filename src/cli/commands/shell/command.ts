import { defineCommand } from "../../command.js";
import { releaseOption } from "../../release-option.js";
import { textOptions } from "../../text-option.js";

export const shellCommand = defineCommand({
  usage: "shell [dir]",
  summary: "Build the extension, and open DuckDB with it loaded",
  options: (parser) =>
    parser
      .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
      .options({
        command: { alias: "c", type: "string", array: true, requiresArg: true, describe: "Run this SQL, and exit" },
        duckdb: releaseOption("The release to open (default: the newest)"),
        debug: { type: "boolean", default: false, describe: "Load an unoptimised build" },
        ...textOptions({
          extension: "Load this file, and build nothing",
          descriptor: "The descriptor, when it is not in a usual place",
        }),
      })
      .example("$0 shell", "Type SQL at a prompt")
      .example('$0 shell -c "SELECT 42"', "One query; piped input works too"),
  run: async (args, streams) => (await import("./run.js")).openShell(args, streams),
});

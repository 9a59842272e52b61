import type { Argv } from "yargs";
import { releaseOption } from "../../release-option.js";

export const options = (parser: Argv) =>
  parser
    .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
    .options({
      duckdb: releaseOption("The release to move to (default: the registry's newest)"),
      "dry-run": { type: "boolean", describe: "Print a patch, and write or compile nothing" },
      test: {
        type: "boolean",
        default: true,
        describe: "Compile, mend what the compiler finds, and test; --no-test does not",
      },
      debug: { type: "boolean", default: false, describe: "Test an unoptimised build" },
      "hello-world": {
        type: "boolean",
        default: true,
        describe: "Run the descriptor's example; --no-hello-world does not",
      },
      "allow-dirty": { type: "boolean", describe: "Edit even files that are not committed to git" },
    })
    .example("$0 upgrade --dry-run", "See what would change")
    .example("$0 upgrade", "Edit the project, build it and run its tests");

export type UpgradeFlags = ReturnType<typeof options> extends Argv<infer Flags> ? Flags : never;

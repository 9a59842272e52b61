import { relative } from "node:path";
import { styleFor } from "../../support/style.js";
import { printable } from "../../support/text.js";
import { defineCommand, EXIT } from "../command.js";
import { reportFailure } from "../failure.js";
import { releaseOption } from "../release-option.js";

export const buildCommand = defineCommand({
  usage: "build [dir]",
  summary: "Compile and package the extension, without the submodules",
  options: (parser) =>
    parser
      .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
      .option("debug", { type: "boolean", default: false, describe: "Build unoptimised, into build/debug" })
      .option("duckdb", releaseOption("The release to compile C++ for, and that must load the result"))
      .example("$0 build", "Write build/release/<name>.duckdb_extension"),
  async run({ dir, debug, duckdb }, { stdout, stderr }) {
    const { BuildFailed, buildExtension } = await import("../../compile/build.js");
    const { inspectExtension } = await import("../../binary/inspect.js");
    const { describeFindings } = await import("../../report/inspection.js");
    const { findRoot } = await import("../../project/find-root.js");
    let path: string;
    try {
      path = buildExtension({ dir: findRoot(dir), debug, duckdb, log: (line) => stderr.write(`${printable(line)}\n`) });
    } catch (error) {
      if (!(error instanceof BuildFailed)) throw error;
      reportFailure(error, stderr);
      return EXIT.failed;
    }
    const { findings } = inspectExtension(path, duckdb);
    stderr.write(describeFindings(findings, styleFor(stderr)));
    stdout.write(`${printable(relative(".", path))}\n`);
    return findings.some(({ severity }) => severity === "error") ? EXIT.failed : EXIT.ok;
  },
});

import { relative } from "node:path";
import { styleFor } from "../../support/style.js";
import { printable } from "../../support/text.js";
import { defineCommand, EXIT } from "../command.js";
import { reportFailure } from "../failure.js";
import { releaseOption } from "../release-option.js";
import { textOptions } from "../text-option.js";

export const buildCommand = defineCommand({
  usage: "build [dir]",
  summary: "Compile the extension into a file that DuckDB can load",
  options: (parser) =>
    parser
      .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
      .option("debug", { type: "boolean", default: false, describe: "Build unoptimised, into build/debug" })
      .option("duckdb", releaseOption("The DuckDB release to compile C++ for, and to check the file against"))
      .options(
        textOptions({
          platform: "Build for another of the registry's platforms",
          descriptor: "The descriptor, when it is not in a usual place",
        }),
      )
      .example("$0 build", "Write build/release/<name>.duckdb_extension")
      .example("$0 build --platform osx_arm64", "Cross-compile, into build/osx_arm64"),
  async run({ dir, debug, duckdb, platform, descriptor }, { stdout, stderr }) {
    const { compileProject } = await import("../../compile/build.js");
    const { BuildFailed, Inconclusive } = await import("../../compile/job.js");
    const { lastingFindings } = await import("../../binary/inspect.js");
    const { describeFindings } = await import("../../report/inspection.js");
    const { summarizeProject } = await import("../../project/summary.js");
    const log = (line: string): void => void stderr.write(`${printable(line)}\n`);
    try {
      const project = summarizeProject(dir, { descriptor });
      const { path, caveats } = await compileProject({ project, debug, duckdb, platform, log });
      for (const caveat of caveats) log(`Note: ${caveat}`);
      if (!path) {
        log(`Compiled for ${platform}. No file was written`);
        return EXIT.ok;
      }
      const findings = lastingFindings(path, duckdb);
      stderr.write(describeFindings(findings, styleFor(stderr)));
      stdout.write(`${printable(relative(".", path))}\n`);
      return findings.some(({ severity }) => severity === "error") ? EXIT.failed : EXIT.ok;
    } catch (error) {
      // What only another platform's toolchain has counts as a missing tool.
      if (!(error instanceof BuildFailed) || (platform && error instanceof Inconclusive)) throw error;
      reportFailure(error, stderr);
      return EXIT.failed;
    }
  },
});

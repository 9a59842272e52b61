import { NEWEST_LINE, parseRelease, RELEASE_LINES } from "../../ecosystem/releases.js";
import { UserError } from "../../support/errors.js";
import { styleFor } from "../../support/style.js";
import { printable, quote } from "../../support/text.js";
import { defineCommand, EXIT } from "../command.js";
import { reportFailure } from "../failure.js";
import { warn } from "../warn.js";

const MAX_TIMEOUT_SECONDS = 24 * 60 * 60;

function releasesNamed(text: string): string[] {
  if (text === "all") return RELEASE_LINES.map((line) => line.duckdb);
  const release = parseRelease(text);
  if (release) return [release];
  throw new UserError(
    `${quote(text)} is not a DuckDB release.`,
    `Write --duckdb ${NEWEST_LINE.duckdb}, or --duckdb all.`,
  );
}

function toReleases(given: string[]): string[] {
  return [...new Set(given.flatMap((list) => list.split(",")).flatMap((text) => releasesNamed(text.trim())))];
}

function toSeconds(given: string | string[]): number {
  const text = [given].flat().at(-1) ?? "";
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new UserError(
    `${quote(text)} is not a time limit.`,
    `Give seconds, up to ${MAX_TIMEOUT_SECONDS}, as in --timeout 300.`,
  );
}

export const testCommand = defineCommand({
  usage: "test [paths..]",
  summary: "Build the extension and run its SQL tests in real DuckDB",
  options: (parser) =>
    parser
      .positional("paths", {
        type: "string",
        array: true,
        describe: "The project's folder, or test files and folders in it (default: this folder)",
      })
      .option("duckdb", {
        type: "string",
        array: true,
        requiresArg: true,
        coerce: toReleases,
        describe: "Releases, with commas between, or all that the registry builds (default: the newest)",
      })
      .option("debug", { type: "boolean", default: false, describe: "Test an unoptimised build" })
      .option("extension", { type: "string", requiresArg: true, describe: "Test this file, and build nothing" })
      .option("timeout", {
        type: "string",
        default: "60",
        requiresArg: true,
        coerce: toSeconds,
        describe: "Seconds that each file may take",
      })
      .option("hello-world", {
        type: "boolean",
        default: true,
        describe: "Run the descriptor's example; --no-hello-world does not",
      })
      .example("$0 test --duckdb all", "Every file, on every release")
      .example("$0 test test/sql/my_ext.test", "One file"),
  async run(args, { stdout, stderr }) {
    const { openProject, summarizeProject } = await import("../../project/summary.js");
    const { BuildFailed } = await import("../../compile/job.js");
    const { findTests } = await import("../../testing/find-tests.js");
    const { formatProgress, formatReport } = await import("../../report/test-results.js");
    const { succeeded } = await import("../../testing/results.js");
    const { testProject } = await import("../../testing/test-project.js");

    const { root, files } = findTests(args.paths ?? []);
    const project = summarizeProject(root);
    if (files.length === 0) {
      const help = `Write test/sql/${project.name}.test: \`require ${project.name}\`, an empty line, then a query.`;
      reportFailure(new UserError("There is no .test file to run, so nothing is proven.", help), stderr);
      return EXIT.failed;
    }
    const helloWorld = args["hello-world"];
    if (helloWorld && project.helloWorld === undefined && openProject(root).descriptor?.error) {
      warn("The descriptor does not parse, so its hello_world is not run. `duckext validate` shows why.", stderr);
    }
    try {
      const results = await testProject({
        project,
        files,
        releases: args.duckdb ?? [],
        extension: args.extension,
        debug: args.debug,
        helloWorld,
        timeoutSeconds: args.timeout,
        log: (line) => stderr.write(`${printable(line)}\n`),
        onResult: (result) => stderr.write(`${formatProgress(result, styleFor(stderr))}\n`),
      });
      stderr.write("\n");
      stdout.write(formatReport(results, styleFor(stdout)));
      return results.every(succeeded) ? EXIT.ok : EXIT.failed;
    } catch (error) {
      if (!(error instanceof BuildFailed)) throw error;
      reportFailure(error, stderr);
      return EXIT.failed;
    }
  },
});

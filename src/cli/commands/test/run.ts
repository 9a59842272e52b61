import { inspectExtension } from "../../../binary/inspect.js";
import { hostPlatform } from "../../../binary/platform.js";
import { BuildFailed } from "../../../compile/job.js";
import { lineOf } from "../../../ecosystem/releases.js";
import { WASM_RELEASES } from "../../../ecosystem/wasm-releases.js";
import { WASM_PLATFORM } from "../../../engines/wasm-imports.js";
import { openProject, summarizeProject } from "../../../project/summary.js";
import { formatTestJson, passed, type TestReport } from "../../../report/test-json.js";
import { formatTestJunit } from "../../../report/test-junit.js";
import { formatProgress, formatReport, formatSeconds } from "../../../report/test-results.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable, quote } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { findTests } from "../../../testing/find-tests.js";
import { succeeded } from "../../../testing/results.js";
import { testProject } from "../../../testing/test-project.js";
import { EXIT, type Output, type Streams } from "../../command.js";
import { reportFailure } from "../../failure.js";
import { warn } from "../../warn.js";
import { type TestArgs, timeLimitOf } from "./flags.js";
import { waitForDebugger } from "./wait-for-debugger.js";

class NoTests extends UserError {}

export function platformOf({ platform, extension }: TestArgs): typeof WASM_PLATFORM | undefined {
  const wanted = platform ?? (extension?.endsWith(".wasm") ? inspectExtension(extension).footer.platform : undefined);
  if (wanted === WASM_PLATFORM) return wanted;
  if (wanted === undefined || wanted === hostPlatform()) return undefined;
  throw new UserError(
    `Tests cannot run here for ${quote(wanted)}, only for ${hostPlatform()} and ${WASM_PLATFORM}.`,
    "`duckext preflight` compiles for every platform.",
  );
}

/** Of several releases, as with `all`, those that DuckDB-Wasm does not have yet are left out. */
function releasesOn(platform: string | undefined, named: readonly string[], stderr: Output): readonly string[] {
  if (!platform || named.length < 2) return named;
  const absent = named.filter((release) => !WASM_RELEASES.some(({ duckdb }) => lineOf(duckdb) === lineOf(release)));
  if (absent.length === named.length) return named;
  if (absent.length > 0) warn(`No DuckDB-Wasm holds ${absent.join(" or ")}, so that is not tested.`, stderr);
  return named.filter((release) => !absent.includes(release));
}

async function test(args: TestArgs, stderr: Output, cancel: AbortSignal | undefined): Promise<TestReport> {
  const { descriptor, extension, debug, sanitize, update, bail } = args;
  const platform = platformOf(args);
  const { root, files, named } = findTests(args.paths ?? [], { descriptor });
  const project = summarizeProject(root, { descriptor });
  if (files.length === 0) {
    throw new NoTests(
      "There is no .test file to run, so nothing is proven.",
      `Write ${project.testDir}/sql/${project.name}.test: \`require ${project.name}\`, an empty line, then a query.`,
    );
  }
  const helloWorld = args["hello-world"];
  if (helloWorld && project.helloWorld === undefined && openProject(root, { descriptor }).descriptor?.error) {
    warn("The descriptor does not parse, so its hello_world is not run. `duckext validate` shows why.", stderr);
  }
  const isWatched = args["wait-for-debugger"];
  const results = await testProject({
    project,
    files,
    extension,
    platform,
    debug,
    sanitize,
    locateCrashes: !isWatched,
    waitForDebugger: isWatched ? (pid, signal) => waitForDebugger(pid, stderr, signal) : undefined,
    helloWorld,
    update,
    bail,
    cancel,
    onlyFiles: named,
    releases: releasesOn(platform, args.duckdb ?? [], stderr),
    quick: args.watch,
    timeoutSeconds: timeLimitOf(args),
    log: (line) => stderr.write(`${wrap(printable(line), widthOf(stderr))}\n`),
    onResult: (result) => stderr.write(`${formatProgress(result, styleFor(stderr))}\n`),
  });
  return { results };
}

export async function runTests(args: TestArgs, { stdout, stderr }: Streams, cancel?: AbortSignal): Promise<number> {
  const start = performance.now();
  const report = await test(args, stderr, cancel).catch((error): TestReport => {
    if (!(error instanceof BuildFailed || error instanceof NoTests)) throw error;
    reportFailure(error, stderr);
    const compilerErrors = error instanceof BuildFailed ? error.errors : undefined;
    return { results: [], error: { message: error.message, help: error.help, compilerErrors } };
  });
  if (!report.error) stderr.write(`Took ${formatSeconds((performance.now() - start) / 1000)} in all\n\n`);
  if (args.format !== "pretty") stdout.write((args.format === "json" ? formatTestJson : formatTestJunit)(report));
  else if (!report.error) stdout.write(formatReport(report.results, styleFor(stdout), widthOf(stdout)));
  if (passed(report)) return EXIT.ok;
  const hasFailed = report.error || report.results.some((result) => !succeeded(result) && !result.untested);
  return hasFailed ? EXIT.failed : EXIT.usage;
}

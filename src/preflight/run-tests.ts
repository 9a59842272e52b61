import type { Failure } from "../engines/failure.js";
import type { ProjectSummary } from "../project/summary.js";
import { testConfigVariables } from "../project/test-config.js";
import { type Verdict, WARNING } from "../report/platform-rows.js";
import { plural } from "../support/text.js";
import { count, type ReleaseResult, resultsOf } from "../testing/results.js";
import type { TestResult } from "../testing/suite.js";
import { testProject } from "../testing/test-project.js";
import { forAuthor, leftOutFile } from "./authors-view.js";
import type { Stage } from "./stage.js";

const NEEDS_DOWNLOAD = /Extension Autoloading Error|Failed to download extension|exists in the \w+ extension/;
const MAX_WARNINGS = 5;

const linked = (note: string): Verdict => ({ status: "linked", notes: [note] });

const failuresIn = (results: readonly TestResult[]): (Failure & { name: string })[] =>
  results.flatMap(({ name, outcome }) => (outcome.status === "failed" ? [{ ...outcome.failure, name }] : []));

/** The registry puts `test_config`'s variables in the tests' environment. */
function withTestConfig({ project }: Stage): ProjectSummary {
  const variables = testConfigVariables(project.descriptor);
  const own = project.testEnvironment();
  return { ...project, testEnvironment: () => ({ ...own, variables: { ...variables, ...own.variables } }) };
}

function failed(stage: Stage, failure: Failure, file?: string, notes: string[] = []): Verdict {
  const { message, line, includedFile, source, diff } = failure;
  const detail = [failure.detail, ...(diff ?? [])].filter(Boolean).join("\n") || undefined;
  const cure = leftOutFile(stage, [message, detail, source].join("\n")) ?? failure.help;
  return {
    status: "failed",
    notes,
    error: forAuthor(stage, { file: includedFile ?? file, line, message, detail, cure }),
  };
}

const needsDownload = ({ message, detail }: Failure): boolean => NEEDS_DOWNLOAD.test(`${message} ${detail}`);

/** The registry may run this file: only this machine lacks an extension for it. */
const lacksExtension = ({ outcome }: TestResult): boolean =>
  outcome.status === "failed"
    ? needsDownload(outcome.failure)
    : outcome.status === "skipped" && outcome.lacking === true;

const forWantOf = (what: string): Pick<Verdict, "reason" | "help"> => ({
  reason: `${what} another extension, which is not installed here.`,
  help: "`duckext test` names it.",
});

function warningsOf(results: readonly TestResult[]): string[] {
  const all = results.flatMap(({ name, outcome }) => {
    // A file that never runs there looks like a test, and proves nothing.
    const skip =
      outcome.status === "skipped" && outcome.reason.startsWith("the registry skips") ? [outcome.reason] : [];
    return [...skip, ...(outcome.warnings ?? [])].map((text) => `${WARNING}${name}: ${text}`);
  });
  const more = all.length - MAX_WARNINGS;
  return more > 0 ? [...all.slice(0, MAX_WARNINGS), `${WARNING}\`duckext test\` shows ${more} more`] : all;
}

function verdictOn(stage: Stage, result: ReleaseResult, isWasm: boolean): Verdict {
  const own = failuresIn(resultsOf(result)).filter((failure) => !needsDownload(failure));
  const [first] = own;
  if (result.obstacle) return first ? failed(stage, first) : { status: "linked", notes: [], ...forWantOf("It loads") };
  const where = isWasm ? `DuckDB-Wasm ${result.release}` : result.release;
  if (first) {
    const file = stage.testFiles.find((each) => each === first.name);
    const tally = file
      ? `${plural(own.length, "test file")} failed on ${where}`
      : `the ${first.name} check failed on ${where}`;
    return isWasm ? linked(`${tally}; the registry runs none there`) : failed(stage, first, file, [tally]);
  }
  const [passed, skipped] = [count(result.files, "passed"), count(result.files, "skipped")];
  const { length: lacking } = result.files.filter(lacksExtension);
  const lack = lacking > 0 && !isWasm && forWantOf(`${plural(lacking, "test file")} could not run without`);
  if (passed === 0)
    return { ...linked(result.files.length > 0 ? "no test file ran" : "there is no test file"), ...lack };
  const notes = [`${plural(passed, "file")} passed on ${where}`, ...(skipped > 0 ? [`${skipped} skipped`] : [])];
  return { status: "tested", notes, ...lack };
}

/** Runs the SQL tests on a file that was built: in that release of DuckDB, or else in DuckDB-Wasm. */
export async function runTests(stage: Stage, extension: string, release: string | undefined): Promise<Verdict> {
  const { timeoutSeconds, cancel } = stage;
  const skips = stage.project.descriptor?.text("extension", "skip_tests") ?? "";
  if (/^(?:true|yes|on)$/i.test(skips)) return linked("skip_tests is set");
  const [result] = await testProject({
    project: withTestConfig(stage),
    files: stage.testFiles,
    releases: release ? [release] : [],
    platform: release ? undefined : "wasm_eh",
    extension,
    // Of our other checks the registry has only the load, in the job that writes its docs. It runs no test for wasm.
    onlyFiles: true,
    loadAsUser: true,
    asRegistry: release !== undefined,
    debug: false,
    helloWorld: false,
    timeoutSeconds,
    cancel,
    log: stage.log,
    onResult: () => {},
  });
  if (!result) return linked("no test ran");
  const verdict = verdictOn(stage, result, release === undefined);
  return { ...verdict, notes: [...verdict.notes, ...(release ? warningsOf(result.files) : [])] };
}

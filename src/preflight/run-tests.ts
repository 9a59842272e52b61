import type { Failure } from "../engines/failure.js";
import type { ProjectSummary } from "../project/summary.js";
import type { Verdict } from "../report/platform-rows.js";
import { plural } from "../support/text.js";
import { count, resultsOf } from "../testing/results.js";
import type { TestResult } from "../testing/suite.js";
import { testProject } from "../testing/test-project.js";
import { forAuthor, leftOutFile } from "./authors-view.js";
import type { Stage } from "./stage.js";

const NEEDS_DOWNLOAD = /Extension Autoloading Error|Failed to download extension|exists in the \w+ extension/;

const linked = (note: string): Verdict => ({ status: "linked", notes: [note] });

const failuresIn = (results: readonly TestResult[]): (Failure & { name: string })[] =>
  results.flatMap(({ name, outcome }) => (outcome.status === "failed" ? [{ ...outcome.failure, name }] : []));

/** The registry puts `test_config`'s variables in the tests' environment. */
function withTestConfig({ project, descriptor }: Stage): ProjectSummary {
  let given: object;
  try {
    const config = JSON.parse(descriptor?.text("extension", "test_config") ?? "") as { test_env_variables?: object };
    given = config.test_env_variables ?? {};
  } catch {
    return project;
  }
  const own = project.testEnvironment();
  const variables = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, String(value)]));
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

/** Runs the SQL tests on a file that was built: in that release of DuckDB, or else in DuckDB-Wasm. */
export async function runTests(stage: Stage, extension: string, release: string | undefined): Promise<Verdict> {
  const { descriptor, timeoutSeconds, cancel } = stage;
  if (/^(?:true|yes|on)$/i.test(descriptor?.text("extension", "skip_tests") ?? "")) return linked("skip_tests is set");
  const project = withTestConfig(stage);
  const [result] = await testProject({
    project,
    files: stage.testFiles,
    releases: release ? [release] : [],
    platform: release ? undefined : "wasm_eh",
    extension,
    // The registry runs none of our other checks, and no test at all for wasm.
    onlyFiles: true,
    asRegistry: release !== undefined,
    debug: false,
    helloWorld: false,
    timeoutSeconds,
    cancel,
    log: stage.log,
    onResult: () => {},
  });
  if (!result) return linked("no test ran");
  const failures = failuresIn(resultsOf(result));
  const own = failures.filter(({ message, detail }) => !NEEDS_DOWNLOAD.test(`${message} ${detail}`));
  if (result.obstacle) return own[0] ? failed(stage, own[0]) : linked("not run: it loads another extension");
  const where = release ?? `DuckDB-Wasm ${result.release}`;
  const tally = `${plural(failures.length, "test file")} failed on ${where}`;
  if (own[0])
    return release
      ? failed(
          stage,
          own[0],
          stage.testFiles.find((file) => file === own[0]?.name),
          [tally],
        )
      : linked(`${tally}; the registry runs none there`);
  if (failures.length > 0) return linked(`${tally} for want of another extension`);
  const [passed, skipped] = [count(result.files, "passed"), count(result.files, "skipped")];
  if (passed === 0) return linked(skipped > 0 ? "every test file was skipped" : "there is no test file");
  const notes = [`${plural(passed, "file")} passed on ${where}`, ...(skipped > 0 ? [`${skipped} skipped`] : [])];
  return { status: "tested", notes };
}

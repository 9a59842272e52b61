import { isAbsolute, join } from "node:path";
import { BuildFailed, type BuildOptions, buildProject } from "../compile/build.js";
import { cureFor } from "../ecosystem/breaks/index.js";
import type { Failure } from "../engines/failure.js";
import { summarizeProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { findTests } from "../testing/find-tests.js";
import { count, failures, type ReleaseResult } from "../testing/results.js";
import { type TestOptions, testProject } from "../testing/test-project.js";
import type { Applied } from "./apply.js";
import { inEarlierCopy, releaseBefore } from "./earlier.js";
import { type Left, withNew } from "./left.js";
import type { Plan } from "./plan.js";

const TIMEOUT_SECONDS = 60;

export interface Proof {
  /** Empty if no test could start. */
  results: ReleaseResult[];
  left: Left[];
}

function leftByBuild(root: string, { errors, message, help }: BuildFailed): Left[] {
  if (errors.length === 0) return [{ message, cure: help }];
  return errors.map(({ file, ...rest }) => ({ ...rest, file: file && (isAbsolute(file) ? file : join(root, file)) }));
}

/** Says of a test's name whether it failed before the upgrade too, and on which release. */
type FailedBefore = (name: string) => string | undefined;

function leftByTests(
  root: string,
  { release, obstacle, files, checks }: ReleaseResult,
  failedBefore: FailedBefore,
): Left[] {
  const marked = (name: string, left: Left): Left => {
    const earlier = failedBefore(name);
    const cure = "The upgrade did not cause this. Mend the test, or the code that it tests.";
    return earlier
      ? { ...left, message: `It failed before the upgrade too, on DuckDB ${earlier}: ${left.message}`, cure }
      : left;
  };
  const leftBy = ({ message, detail = "", help, line, includedFile }: Failure, file?: string): Left => ({
    file: file && join(root, includedFile ?? file),
    line: file ? line : undefined,
    message: [message, detail.split("\n")[0]].filter(Boolean).join(": "),
    cure: cureFor(`${message}\n${detail}`, release) ?? help,
  });
  if (obstacle) return [leftBy(obstacle)];
  const left = [
    ...files.flatMap(({ name, outcome }) =>
      outcome.status === "failed" ? marked(name, leftBy(outcome.failure, name)) : [],
    ),
    ...checks.flatMap(({ name, outcome }) =>
      outcome.status === "failed"
        ? marked(name, leftBy({ ...outcome.failure, message: `${name}: ${outcome.failure.message}` }))
        : [],
    ),
  ];
  if (count(files, "passed") + count(files, "failed") > 0) return left;
  const cure = "Write a test under test/sql that runs here, and run `duckext test`.";
  return [...left, { message: "It builds, but no test file ran, so nothing is proven.", cure }];
}

type ProveOptions = Pick<TestOptions, "debug" | "helloWorld" | "log" | "onResult">;

async function buildAndTest(
  root: string,
  release: string,
  options: ProveOptions & Pick<BuildOptions, "output">,
): Promise<ReleaseResult[]> {
  const project = summarizeProject(root);
  const extension = await buildProject({ ...options, project, duckdb: release, thorough: true });
  const suite = { files: findTests([root]).files, timeoutSeconds: TIMEOUT_SECONDS };
  return testProject({ project, extension, releases: [release], ...suite, ...options });
}

/** It costs a whole build, so it is asked only once a test has failed. */
async function failuresBefore(plan: Plan, options: ProveOptions): Promise<FailedBefore> {
  const release = releaseBefore(plan);
  if (!release) return () => undefined;
  options.log(`Testing the project as it was, on DuckDB ${release}, to see whether that failed before`);
  try {
    const quiet = { ...options, log() {}, onResult() {}, output() {} };
    const results = await inEarlierCopy(plan, (root) => buildAndTest(root, release, quiet));
    const failed = results
      .flatMap(({ files, checks }) => [...files, ...checks])
      .filter(({ outcome }) => outcome.status === "failed");
    return (name) => (failed.some((each) => each.name === name) ? release : undefined);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    options.log(`That could not be told: ${error.message.split("\n")[0]}`);
    return () => undefined;
  }
}

/** Builds and tests what is on disk. */
export async function prove(plan: Applied, options: ProveOptions): Promise<Proof> {
  const root = plan.after.project.files.shownRoot;
  try {
    const results = await buildAndTest(root, plan.after.release, options);
    const failedBefore = results.some((result) => failures(result) > 0)
      ? await failuresBefore(plan, options)
      : () => undefined;
    return { results, left: results.flatMap((result) => leftByTests(root, result, failedBefore)) };
  } catch (error) {
    if (error instanceof BuildFailed) return { results: [], left: withNew(plan.errors, leftByBuild(root, error)) };
    // The edits are written by now, so a missing tool or engine must not hide what else is left.
    if (!(error instanceof UserError)) throw error;
    return { results: [], left: [{ message: `It was not tested. ${error.message}`, cure: error.help }] };
  }
}

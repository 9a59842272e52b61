import { isAbsolute, join } from "node:path";
import { BuildFailed, buildProject } from "../compile/build.js";
import { cureFor } from "../ecosystem/breaks/index.js";
import type { Failure } from "../engines/failure.js";
import { summarizeProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { findTests } from "../testing/find-tests.js";
import { count, type ReleaseResult } from "../testing/results.js";
import { type TestOptions, testProject } from "../testing/test-project.js";
import type { Left } from "./left.js";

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

function leftByTests(root: string, { release, obstacle, files, checks }: ReleaseResult): Left[] {
  const leftBy = ({ message, detail = "", help, line, includedFile }: Failure, file?: string): Left => ({
    file: file && join(root, includedFile ?? file),
    line: file ? line : undefined,
    message: `${message} ${detail.split("\n")[0]}`.trim(),
    cure: cureFor(`${message}\n${detail}`, release) ?? help,
  });
  if (obstacle) return [leftBy(obstacle)];
  const left = [
    ...files.flatMap(({ name, outcome }) => (outcome.status === "failed" ? leftBy(outcome.failure, name) : [])),
    ...checks.flatMap(({ name, outcome }) =>
      outcome.status === "failed" ? leftBy({ ...outcome.failure, message: `${name}: ${outcome.failure.message}` }) : [],
    ),
  ];
  if (count(files, "passed") + count(files, "failed") > 0) return left;
  const cure = "Write a test under test/sql that runs here, and run `duckext test`.";
  return [...left, { message: "It builds, but no test file ran, so nothing is proven.", cure }];
}

/** Builds and tests what is on disk. */
export async function prove(
  root: string,
  release: string,
  options: Pick<TestOptions, "debug" | "helloWorld" | "log" | "onResult">,
): Promise<Proof> {
  const { debug, log } = options;
  try {
    const project = summarizeProject(root);
    const extension = await buildProject({ project, duckdb: release, thorough: true, debug, log });
    const { files } = findTests([root]);
    const suite = { files, timeoutSeconds: TIMEOUT_SECONDS };
    const results = await testProject({ project, extension, releases: [release], ...suite, ...options });
    return { results, left: results.flatMap((result) => leftByTests(root, result)) };
  } catch (error) {
    if (error instanceof BuildFailed) return { results: [], left: leftByBuild(root, error) };
    // The edits are written by now, so a missing tool or engine must not hide what else is left.
    if (!(error instanceof UserError)) throw error;
    return { results: [], left: [{ message: `It was not tested. ${error.message}`, cure: error.help }] };
  }
}

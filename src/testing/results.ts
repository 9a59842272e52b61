import type { Engine } from "../engines/engine.js";
import type { Failure } from "../engines/failure.js";
import type { Outcome } from "./outcome.js";
import type { SuiteResult, TestResult } from "./suite.js";

export interface ReleaseResult extends SuiteResult {
  release: string;
  source: Engine["source"] | undefined;
  /** Why nothing ran: there is no engine, or no build for it. */
  obstacle?: Failure;
}

export const count = (results: readonly TestResult[], status: Outcome["status"]): number =>
  results.filter(({ outcome }) => outcome.status === status).length;

export const failures = ({ files, checks }: SuiteResult): number => count([...files, ...checks], "failed");

/** No tests, or only skipped ones, is not success. */
export const succeeded = (result: ReleaseResult): boolean =>
  failures(result) === 0 && count(result.files, "passed") > 0;

export const obstructed = (release: string, source: ReleaseResult["source"], obstacle: Failure): ReleaseResult => ({
  release,
  source,
  obstacle,
  files: [],
  checks: [],
  updated: [],
  notRun: [],
});

export const setUpFailure = (failure: Failure): TestResult => ({
  name: "set-up",
  outcome: { status: "failed", failure },
  seconds: 0,
});

export const resultsOf = ({ obstacle, files, checks }: ReleaseResult): TestResult[] =>
  obstacle ? [setUpFailure(obstacle)] : [...files, ...checks];

import type { Engine } from "../engines/engine.js";
import type { Failure } from "../engines/failure.js";
import type { PassedOver } from "../engines/newest.js";
import type { Outcome } from "./outcome.js";
import type { SuiteResult, TestResult } from "./suite.js";

export interface ReleaseResult extends SuiteResult {
  release: string;
  source: Engine["source"] | undefined;
  /** Why nothing ran: there is no engine, or no build for it. */
  obstacle?: Failure;
  /** The obstacle lies with this machine, and says nothing of the extension. */
  untested?: boolean;
  /** The newer release that was not tested, because this machine cannot run it. */
  passedOver?: PassedOver | undefined;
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

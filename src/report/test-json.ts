import type { CompilerError } from "../compile/job.js";
import { type ReleaseResult, succeeded } from "../testing/results.js";
import type { TestResult } from "../testing/suite.js";
import { portablePath } from "./paths.js";

/** What a run of `duckext test` came to. */
export interface TestReport {
  results: readonly ReleaseResult[];
  /** Why no test ran at all. */
  error?: { message: string; help: string | undefined; compilerErrors?: readonly CompilerError[] };
}

export const passed = ({ results, error }: TestReport): boolean => !error && results.every(succeeded);

export const roundedSeconds = (seconds: number): number => Number(seconds.toFixed(3));

const flatten = ({ name, outcome, seconds }: TestResult) => ({
  name,
  seconds: roundedSeconds(seconds),
  warnings: [],
  ...outcome,
});

export function formatTestJson(report: TestReport): string {
  const releases = report.results.map((result) => ({
    release: result.release,
    engine: result.source ?? null,
    ok: succeeded(result),
    obstacle: result.obstacle ?? null,
    files: result.files.map(flatten),
    checks: result.checks.map(flatten),
    passedOver: result.passedOver ?? null,
    notRun: result.notRun,
    updated: result.updated.map(({ path }) => portablePath(path)),
  }));
  return `${JSON.stringify({ schemaVersion: 1, ok: passed(report), error: report.error ?? null, releases }, null, 2)}\n`;
}

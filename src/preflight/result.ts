import type { CompilerError } from "../compile/job.js";

/** From the worst to the best. */
export const STATUSES = ["failed", "not checked", "compiled", "linked", "tested"] as const;

export type Status = (typeof STATUSES)[number];

/** The first thing that went wrong. Its `file` is as reached from the current folder. */
export interface RowError extends CompilerError {
  /** What a failing test got, or what DuckDB said. */
  detail?: string;
}

export interface Verdict {
  status: Status;
  /** What was left out, or stood in for the real thing. */
  notes: string[];
  /** Why it was not checked, and what to install. */
  reason?: string;
  help?: string;
  error?: RowError;
  /** The file that holds all that the compilers printed. */
  log?: string;
}

/** One build of a platform, which may serve several releases. */
export interface Attempt extends Verdict {
  duckdb: string[];
}

/** It says what its worst attempt says. */
export interface Row extends Verdict {
  platform: string;
  /** The descriptor's line that would leave a failed platform out. */
  exclude?: string;
  attempts: Attempt[];
}

export function rowOf(platform: string, attempts: readonly Attempt[]): Row {
  const rank = ({ status }: Attempt): number => STATUSES.indexOf(status);
  const { duckdb: _, ...worst } = attempts.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  const notes = attempts.filter(({ status }) => status === worst.status).flatMap((attempt) => attempt.notes);
  return { platform, ...worst, notes: [...new Set(notes)], attempts: [...attempts] };
}

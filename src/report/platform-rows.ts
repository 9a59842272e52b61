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
  /** What was left out, what stood in for the real thing, and any warnings. */
  notes: string[];
  /** What this machine lacked: to build, if the status is `not checked`, and otherwise to run some or all tests. */
  reason?: string;
  help?: string;
  error?: RowError;
  /** The file, or the address, that holds all that the build printed. */
  log?: string;
}

/** One build of a platform, which may serve several DuckDB releases. */
export interface Attempt extends Verdict {
  duckdb: string[];
}

/** It says what its worst attempt says. */
export interface Row extends Verdict {
  platform: string;
  /** The descriptor's line that would leave a failed platform out. It is absent where that would mend nothing. */
  exclude?: string;
  attempts: Attempt[];
}

export const rankOf = (status: Status): number => STATUSES.indexOf(status);

/** Starts a note that holds whatever else became of its row. */
export const WARNING = "warning: ";

export function rowOf(platform: string, attempts: readonly Attempt[]): Row {
  const rank = ({ status, reason }: Attempt): number => 2 * rankOf(status) + (reason ? 0 : 1);
  const { duckdb: _, ...worst } = attempts.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  const notes = attempts.flatMap(({ status, notes }) =>
    notes.filter((note) => status === worst.status || note.startsWith(WARNING)),
  );
  return { platform, ...worst, notes: [...new Set(notes)], attempts: [...attempts] };
}

import { hostPlatform } from "../binary/platform.js";
import { type Attempt, type Row, rankOf } from "../report/platform-rows.js";

/** What the author asked to have proved. */
export interface Demand {
  /** The platforms that they named. This machine's always counts. */
  platforms?: readonly string[];
  /** Every row counts, and so does every target and every test file. */
  strict?: boolean;
}

/** The build says in a note which of the project's other targets it left out. */
export const leftTargetsOut = ({ notes }: Attempt): boolean => notes.some((note) => note.includes("not built"));

/** The rows that were asked for and that this machine could not check. With no row checked at all, that is every row. */
export function unprovedRows(rows: readonly Row[], { platforms = [], strict }: Demand): Row[] {
  if (rows.every(({ status }) => status === "not checked")) return [...rows];
  const fallsShort = (attempt: Attempt): boolean =>
    strict ? !!attempt.reason || leftTargetsOut(attempt) : !!attempt.reason && attempt.status !== "tested";
  return rows.filter(
    ({ platform, attempts }) =>
      (strict || platform === hostPlatform() || platforms.includes(platform)) && attempts.some(fallsShort),
  );
}

/**
 * An exclusion mends a fault only if the other platforms do not share it, and that is known only of one that got past
 * the same step. The others run no tests, so a failing test never shows that.
 */
export function isOwnFault({ platform, status, error, log }: Row, rows: readonly Row[]): boolean {
  if (status !== "failed" || !error) return false;
  // Only a failed build has a log.
  const isOfTests = !log && platform === hostPlatform();
  const step = error.line === undefined ? "linked" : "compiled";
  return !isOfTests && rows.some((other) => rankOf(other.status) >= rankOf(step));
}

import { createHash } from "node:crypto";
import { TestFailure } from "../../engines/failure.js";
import { plural, quote } from "../../support/text.js";
import { diffRows } from "./diff.js";
import { intoRows, type Matcher, type Row } from "./values.js";

export interface Result {
  types: readonly string[];
  rows: readonly Row[];
}

const MAX_WRONG_ROWS = 10;

export const isHash = (lines: readonly string[]): boolean =>
  lines.length === 1 && /^\d+ values hashing to [0-9a-z]{32}$/.test(lines[0] ?? "");

/** The path, when the expected result is in a file of its own. */
export const fileOf = (lines: readonly string[]): string | undefined =>
  lines.length === 1 ? /^<FILE>:(.+)/.exec(lines[0] ?? "")?.[1] : undefined;

export function hashOf(rows: readonly Row[]): string {
  const values = rows.flat();
  const hash = createHash("md5");
  for (const value of values) hash.update(`${value}\n`);
  return `${values.length} values hashing to ${hash.digest("hex")}`;
}

export function expectHash([expected]: readonly string[], { rows }: Result): void {
  const hash = hashOf(rows);
  if (hash !== expected) throw new TestFailure({ message: "wrong result hash", diff: [`-${expected}`, `+${hash}`] });
}

/** Expected results are written one row to a line with tabs between the values, or one value to a line. */
export function expectedRows(lines: readonly string[], { types, rows }: Result): Row[] {
  if (types.length <= 1 && !lines.every((line) => line.includes("\t"))) return lines.map((line) => [line]);
  const rowToALine = lines.length === rows.length || lines.every((line) => line.includes("\t"));
  if (!rowToALine && lines.length % types.length === 0) return intoRows(lines, types.length);
  return lines.map((line) => line.split("\t").filter(Boolean));
}

async function describeMismatch(expected: Row, actual: Row, types: readonly string[], matcher: Matcher) {
  if (expected.length !== actual.length) {
    return `: ${plural(actual.length, "column")} but ${plural(expected.length, "expected value")}; put a tab between values`;
  }
  for (const [column, got] of actual.entries()) {
    const wanted = expected[column] ?? "";
    if (wanted !== got && !(await matcher.valueMatches(wanted, got, types[column] ?? ""))) {
      return `, column ${column + 1}: expected ${quote(wanted)}, got ${quote(got)}`;
    }
  }
  return undefined;
}

/** Throws a `TestFailure` with a diff unless the rows are the expected ones. */
export async function expectRows(expected: readonly Row[], { types, rows }: Result, matcher: Matcher): Promise<void> {
  // A row that matches is shown as the test spells it, so that `true` for `1` is no difference.
  const shown = [...rows];
  const mismatches: string[] = [];
  let compared = 0;
  for (const [index, row] of rows.entries()) {
    const wanted = expected[index];
    if (!wanted || mismatches.length === MAX_WRONG_ROWS) break;
    const mismatch = await describeMismatch(wanted, row, types, matcher);
    if (mismatch) mismatches.push(`wrong result in row ${index + 1}${mismatch}`);
    else shown[index] = wanted;
    compared++;
  }
  if (expected.length !== rows.length) {
    const message = `expected ${plural(expected.length, "row")}, got ${rows.length}`;
    throw new TestFailure({ message, diff: diffRows(expected, shown) });
  }
  const [message] = mismatches;
  if (message)
    throw new TestFailure({ message, diff: diffRows(expected.slice(0, compared), shown.slice(0, compared)) });
}

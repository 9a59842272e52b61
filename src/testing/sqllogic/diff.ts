import { structuredPatch } from "diff";
import { printable } from "../../support/text.js";
import type { Row } from "./values.js";

const CONTEXT_ROWS = 2;
const COMPARED_ROWS = 200;
const MAX_LINES = 40;

const lineOf = (row: Row): string => `${printable(row.join("\t"))}\n`;

/** The rows around the first differences, each marked `-` (expected), `+` (actual) or with a space. */
export function diffRows(expected: readonly Row[], actual: readonly Row[]): string[] {
  // A result can have millions of rows, and a diff takes quadratic time.
  const firstDifferent = expected.findIndex((row, index) => lineOf(row) !== lineOf(actual[index] ?? []));
  const start = Math.max(0, (firstDifferent < 0 ? expected.length : firstDifferent) - CONTEXT_ROWS);
  const window = (rows: readonly Row[]): string =>
    rows
      .slice(start, start + COMPARED_ROWS)
      .map(lineOf)
      .join("");
  const { hunks } = structuredPatch("", "", window(expected), window(actual), "", "", { context: CONTEXT_ROWS });
  const lines = hunks.flatMap((hunk, index) => (index > 0 ? [" …", ...hunk.lines] : hunk.lines));
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), " …"] : lines;
}

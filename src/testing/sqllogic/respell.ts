import { expectedRows, fileOf, hashOf, isHash, type Result } from "./compare.js";
import type { Query } from "./records.js";

const BOOLEAN_WORDS: Readonly<Record<string, string>> = { 0: "false", 1: "true" };

/** Why a result cannot be written under its query, if it cannot. */
function obstacleTo({ columnCount, expected }: Query, { types, rows }: Result): string | undefined {
  if (fileOf(expected)) return "the expected rows are in another file";
  if (types.length !== columnCount) return "the number of columns is part of the test";
  return rows.flat().some((value) => /[\t\r\n]/.test(value)) ? "a value holds a tab or a line break" : undefined;
}

/**
 * The lines that expect this result, in the style of those that are there. A written value stays if `keeps` says that
 * it still matches, as a regex or a rounded number may.
 */
export async function respell(
  query: Query,
  result: Result,
  keeps: (value: string, actual: string, type: string) => Promise<boolean>,
): Promise<string[] | { obstacle: string }> {
  const { expected, columnCount } = query;
  if (isHash(expected)) return [hashOf(result.rows)];
  const obstacle = obstacleTo(query, result);
  if (obstacle) return { obstacle };
  const valueToALine =
    expected.length > 0 && expected.length % columnCount === 0 && !expected.some((line) => line.includes("\t"));
  const before = expectedRows(expected, valueToALine ? { ...result, rows: [] } : result);
  const lines: string[] = [];
  for (const [index, row] of result.rows.entries()) {
    const values = [];
    for (const [column, actual] of row.entries()) {
      const [written, type = ""] = [before[index]?.[column], result.types[column]];
      const inWords = type === "BOOLEAN" && !/^[01]$/.test(before[0]?.[column] ?? "");
      if (written !== undefined && (written === actual || (await keeps(written, actual, type)))) values.push(written);
      else values.push((inWords && BOOLEAN_WORDS[actual]) || actual);
    }
    lines.push(...(valueToALine ? values : [values.join("\t")]));
  }
  return lines;
}

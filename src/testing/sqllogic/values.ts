import type { Table } from "../../engines/protocol.js";
import { sqlString } from "../../engines/sql.js";
import { type Hazard, regexHazard } from "./hazards.js";
import type { SortMode } from "./records.js";

export type Row = readonly string[];

const REGEX_MARK = /^<(!?)REGEX>:/;
const EXACT_NUMBER = /^(U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL\(\d+,\s*\d+\))$/;
const BOOLEANS = new Map([
  ["true", "1"],
  ["false", "0"],
]);

export const isNumber = (type: string): boolean => EXACT_NUMBER.test(type) || type === "FLOAT" || type === "DOUBLE";

function spell(value: string | null, type: string | undefined): string {
  if (value === null) return "NULL";
  if (type === "BOOLEAN") return BOOLEANS.get(value) ?? value;
  return value === "" ? "(empty)" : value.replaceAll("\0", "\\0");
}

/** By UTF-8 bytes, as DuckDB's runners do. JavaScript's own order differs beyond U+FFFF. */
function sortedByBytes<Item>(items: readonly Item[], textOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, key: Buffer.from(textOf(item)) }))
    .sort((a, b) => Buffer.compare(a.key, b.key))
    .map(({ item }) => item);
}

export function intoRows(values: readonly string[], width: number): Row[] {
  return Array.from({ length: Math.ceil(values.length / width) }, (_, row) =>
    values.slice(row * width, (row + 1) * width),
  );
}

/** A result as a test file spells it. */
export function spellRows({ rows, types }: Table, sort: SortMode): Row[] {
  const spelt = rows.map((row) => row.map((value, column) => spell(value, types[column])));
  if (sort === "rowsort") return sortedByBytes(spelt, (row) => row.join("\0"));
  if (sort === "valuesort") return intoRows(sortedByBytes(spelt.flat(), String), types.length);
  return spelt;
}

function toFloat(text: string): number | undefined {
  if (/^[+-]?nan$/i.test(text)) return Number.NaN;
  const value = Number(text.trim().replace(/^([+-]?)inf(inity)?$/i, "$1Infinity") || undefined);
  return Number.isNaN(value) ? undefined : value;
}

/** Within one per cent, which is the tolerance of DuckDB's runners. */
function floatsMatch(expectedText: string, actualText: string, type: string): boolean {
  const [expected, actual] = [expectedText, actualText]
    .map(toFloat)
    .map((value) => (value && type === "FLOAT" ? Math.fround(value) : value));
  if (expected === undefined || actual === undefined) return false;
  if (!Number.isFinite(expected) || !Number.isFinite(actual)) return Object.is(expected, actual);
  return Math.abs(expected - actual) <= Math.abs(actual) * 0.01 + 1e-8;
}

/** Compares a test's expectations with what DuckDB gave. Casts and regular expressions are left to DuckDB. */
export class Matcher {
  constructor(
    private readonly ask: (sql: string, failureMessage: string) => Promise<Table>,
    private readonly wholeRegex: boolean,
    private readonly warn: (hazard: Hazard | undefined) => void,
  ) {}

  async valueMatches(expected: string, actual: string, type: string): Promise<boolean> {
    if (expected === actual) return true;
    if (REGEX_MARK.test(expected)) return this.regexMatches(expected, actual);
    if (type === "BOOLEAN") return BOOLEANS.get(expected.toLowerCase()) === actual;
    if (type === "FLOAT" || type === "DOUBLE") return floatsMatch(expected, actual, type);
    if (!EXACT_NUMBER.test(type) && type !== "TIMESTAMP WITH TIME ZONE") return false;
    const cast = (text: string): string => `TRY_CAST(${sqlString(text)} AS ${type})`;
    return this.holds(`${cast(expected)} = ${cast(actual)}`, "the expected value cannot be compared");
  }

  async errorMatches(expected: string, actual: string): Promise<boolean> {
    return actual.includes(expected) || (REGEX_MARK.test(expected) && this.regexMatches(expected, actual));
  }

  private async regexMatches(expected: string, actual: string): Promise<boolean> {
    const negated = expected.startsWith("<!");
    const pattern = expected.replace(REGEX_MARK, "");
    const text = sqlString(actual.replaceAll("\0", "\\0"));
    const matches = (test: string, regex: string): Promise<boolean> =>
      this.holds(`${test}(${text}, ${sqlString(regex)}, 's')`, "the regular expression is not valid RE2");
    const passes = (await matches(this.wholeRegex ? "regexp_full_match" : "regexp_matches", pattern)) !== negated;
    if (passes && !this.wholeRegex) {
      this.warn(await regexHazard(pattern, negated, (regex) => matches("regexp_full_match", regex)));
    }
    return passes;
  }

  private async holds(condition: string, failureMessage: string): Promise<boolean> {
    return (await this.ask(`SELECT ${condition}`, failureMessage)).rows[0]?.[0] === "true";
  }
}

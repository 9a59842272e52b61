import { sqlString } from "../../engines/sql.js";

/** An argument. */
export interface Value {
  /** A constant expression of that type. */
  sql: string;
  /** `undefined` for what is no value, such as a table. */
  type: string | undefined;
  /** Its cast to VARCHAR, where that is known. */
  text?: string | undefined;
}

interface Family {
  types: RegExp;
  /** Values that most functions accept. */
  ordinary: readonly string[];
  edges(type: string): readonly string[];
}

const INTEGER = /^(U?)(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/;
const INTEGER_BITS: Record<string, bigint> = { TINYINT: 8n, SMALLINT: 16n, INTEGER: 32n, BIGINT: 64n, HUGEINT: 128n };
const LONG_REPEATS = 3000;

function integerEdges(type: string): string[] {
  const [, unsigned, size = ""] = INTEGER.exec(type) ?? [];
  const bits = INTEGER_BITS[size] ?? 0n;
  const half = 1n << (bits - 1n);
  return (unsigned ? [0n, 2n * half - 1n] : [0n, -1n, -half, half - 1n]).map(String);
}

function decimalEdges(type: string): string[] {
  const [width = 0, scale = 0] = type.match(/\d+/g)?.map(Number) ?? [];
  const largest = `${"9".repeat(width - scale) || "0"}.${"9".repeat(scale) || "0"}`;
  return ["0", `-${largest}`, largest];
}

/**
 * DuckDB keeps a text of up to 12 bytes inline, and ends none with a zero. Code that reads on meets the next text,
 * so the texts of 12 and 13 bytes have a very different one on each side.
 */
const TEXTS = ["duck", "Mallard ducks swim", "aaaaaaaaaaaa", "aaaaaaaaaaaaa", "Red-crested pochard 42", "7"];

const FAMILIES: readonly Family[] = [
  { types: INTEGER, ordinary: ["3", "1", "2", "7"], edges: integerEdges },
  { types: /^DECIMAL\(\d+,\s*\d+\)$/, ordinary: ["0.5", "2", "1", "7"], edges: decimalEdges },
  {
    types: /^(?:FLOAT|DOUBLE)$/,
    ordinary: ["0.5", "2.25", "1", "7"],
    edges: (type) => ["0", "-1", "nan", "-inf", "inf", type === "FLOAT" ? "3.4e38" : "1.7e308"],
  },
  { types: /^BOOLEAN$/, ordinary: ["true", "false"], edges: () => [] },
  { types: /^VARCHAR$/, ordinary: TEXTS, edges: () => ["", " ", "é", "Zoë 鴨 🦆🦆🦆🦆🦆", "a\0b"] },
  { types: /^BLOB$/, ordinary: TEXTS, edges: () => ["", "\\x00", "\\xFF".repeat(13)] },
  { types: /^JSON$/, ordinary: ['{"a":1}', '[1,"duck"]', "7"], edges: () => ["{}", "[]", "null", '""'] },
  {
    types: /^(?:DATE|TIMESTAMP(?:_[MN]?S| WITH TIME ZONE)?)$/,
    ordinary: ["2024-02-29", "1999-12-31", "2031-07-04"],
    edges: () => ["1970-01-01", "0001-01-01", "-infinity", "infinity"],
  },
  { types: /^TIME(?:_NS| WITH TIME ZONE)?$/, ordinary: ["12:34:56", "01:02:03"], edges: () => ["00:00", "24:00:00"] },
  {
    types: /^GEOMETRY$/,
    ordinary: ["POINT (1 2)", "LINESTRING (0 0, 3 4)", "POLYGON ((0 0, 4 0, 4 3, 0 0))", "MULTIPOINT (5 6, 7 8)"],
    edges: () => ["POINT EMPTY", "LINESTRING EMPTY", "POLYGON EMPTY", "GEOMETRYCOLLECTION EMPTY"],
  },
  { types: /^INTERVAL$/, ordinary: ["1 day", "90 minutes"], edges: () => ["0 days", "-1 month"] },
  {
    types: /^UUID$/,
    ordinary: ["0b5e1a2c-7d3f-4e68-9a41-5c2d8f7e6b10", "f1e2d3c4-b5a6-4978-8695-a4b3c2d1e0f9"],
    edges: () => ["00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff"],
  },
];

const familyOf = (type: string): Family | undefined => FAMILIES.find(({ types }) => types.test(type));
const elementOf = (type: string): string | undefined => /^(.*)\[\]$/.exec(type)?.[1];

export const isInteger = ({ type = "" }: Value): boolean => INTEGER.test(type);

/** A type that may carry a path, a URL, a command or a query. */
export const mayHoldText = (type: string | undefined): boolean =>
  type === undefined || /^(?:VARCHAR|BLOB|JSON)/.test(type) || !familyOf(type.replace(/(?:\[\d*\])+$/, ""));

/** A parameter's type that stands for several, such as `ANY[]` or a `DECIMAL` of any width. */
export const isGeneric = (type: string): boolean =>
  /\b(?:ANY|[TKV]|TABLE|LAMBDA|POINTER)\b|^(?:DECIMAL|STRUCT|LIST|MAP|UNION|ENUM|ARRAY)(?:\[\])*$/.test(type);

/** Control characters are spelt out, so that a literal stays on one line. */
function textLiteral(text: string): string {
  const parts = text.split(/([\x00-\x1f\x7f])/).flatMap((part, at) => {
    return at % 2 === 1 ? `chr(${part.charCodeAt(0)})` : part ? sqlString(part) : [];
  });
  return /[\x00-\x1f\x7f]/.test(text) ? `concat(${parts.join(", ")})` : sqlString(text);
}

export function literal(text: string, type: string): Value {
  const isPlainNumber = /^\d{1,9}$/.test(text) && /INT|DECIMAL|FLOAT|DOUBLE/.test(type);
  const written = isPlainNumber ? text : textLiteral(text);
  return { sql: type === "VARCHAR" ? written : `${written}::${type}`, type, text };
}

export const nullLike = ({ type }: Value): Value => ({ sql: type ? `NULL::${type}` : "NULL", type });

const listOf = (items: readonly string[], type: string): Value => ({ sql: `[${items.join(", ")}]::${type}`, type });

/** Values that a function of this type is likely to accept. */
export function ordinaryValues(type: string): Value[] {
  const [, element, size] = /^(.*)\[(\d*)\]$/.exec(type) ?? [];
  if (element === undefined) return familyOf(type)?.ordinary.map((text) => literal(text, type)) ?? [];
  const items = ordinaryValues(element).map(({ sql }) => sql);
  if (items.length === 0 || Number(size) > 64) return [];
  const itemsFrom = (first: number, length: number): string[] =>
    Array.from({ length }, (_, at) => items[(first + at) % items.length] ?? "");
  return [3, 1, 2].map((length, first) => listOf(itemsFrom(first, Number(size) || length), type));
}

/** Zero, empty, extreme and cut-off values in place of a working one. Those that may cost the most come last. */
export function edgeValues({ sql, type = "", text }: Value): Value[] {
  const element = elementOf(type);
  if (element !== undefined) {
    const items = edgeValues({ sql: `(${sql})[1]`, type: element }).map((item) => [item.sql]);
    return [[], ["NULL"], [`(${sql})[1]`, "NULL"], ...items].map((list) => listOf(list, type));
  }
  if (type.startsWith("MAP(")) return [{ sql: `MAP {}::${type}`, type }];
  const field = /^STRUCT\((\w+|"[^"]+") .*\)$/.exec(type)?.[1];
  if (field) return [{ sql: `{${field}: NULL}::${type}`, type }];
  const edges = familyOf(type)?.edges(type) ?? [];
  const values = edges.map((edge) => literal(edge, type));
  if (type !== "VARCHAR" && type !== "BLOB") return values;
  const units = text?.match(type === "BLOB" ? /\\x..|[\s\S]/g : /[\s\S]/gu) ?? [];
  const cuts = [1, units.length >> 1, units.length - 1].filter((length) => length > 0 && length < units.length);
  const shortened = [...new Set(cuts)].map((length) => units.slice(0, length).join(""));
  return [...values, ...[...TEXTS, ...shortened].map((each) => literal(each, type))];
}

/** A working text, blob or list, many times over. */
export function longValue({ sql, type = "" }: Value): Value | undefined {
  const repeats = type === "VARCHAR" || type === "BLOB" || elementOf(type) !== undefined;
  return repeats ? { sql: `repeat(${sql}, ${LONG_REPEATS})`, type } : undefined;
}

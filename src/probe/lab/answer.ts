import type { Failure } from "../../engines/failure.js";
import type { Table } from "../../engines/protocol.js";

export type Rows = readonly (readonly (string | null)[])[];

/** What came of a query. `refused` is an ordinary SQL error, which is never a finding. */
export type Answer =
  | { is: "rows"; rows: Rows }
  | { is: "refused"; error: string; setupIndex?: number }
  | { is: "crash"; failure: Failure }
  | { is: "internal error"; error: string }
  | { is: "invalid UTF-8" }
  | { is: "over limit"; limit: string };

export const MAX_VALUE_BYTES = 20_000;
const MAX_ROWS = 5000;
const FLOAT = /(-?\d+(?:\.\d+(?:e[+-]?\d+)?|e[+-]?\d+))/;
const TOLERANCE = 1e-5;

/** Asks for bytes, as each client treats broken text in its own way, and bounds what a wild function can send us. */
export const asBytes = (query: string): string =>
  `SELECT encode(COLUMNS(*)::VARCHAR)[:${MAX_VALUE_BYTES}] FROM (${query}) LIMIT ${MAX_ROWS}`;

function textOf(blob: string): string {
  const bytes = Buffer.from(
    blob.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    "latin1",
  );
  const mayEndMidCharacter = bytes.length === MAX_VALUE_BYTES;
  return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes, { stream: mayEndMidCharacter });
}

/** Reads the result of an `asBytes` query. */
export function answerOfTable({ rows }: Table): Answer {
  try {
    return { is: "rows", rows: rows.map((row) => row.map((blob) => blob && textOf(blob))) };
  } catch {
    return { is: "invalid UTF-8" };
  }
}

export const answerOfError = (error: string): Answer =>
  /^(?:INTERNAL|FATAL) Error/.test(error) ? { is: "internal error", error } : { is: "refused", error };

export const rowsOf = (answer: Answer): Rows | undefined => (answer.is === "rows" ? answer.rows : undefined);

/** Floats may differ in their last digits, as the order of a sum does. That holds inside lists and structs too. */
export function sameValue(a: string | null | undefined, b: string | null | undefined): boolean {
  if (a === b || typeof a !== "string" || typeof b !== "string") return a === b;
  const [left, right] = [a.split(FLOAT), b.split(FLOAT)];
  const close = (x: number, y: number): boolean => Math.abs(x - y) <= TOLERANCE * Math.max(1, Math.abs(x));
  return (
    left.length === right.length &&
    left.every((part, at) => part === right[at] || (at % 2 === 1 && close(Number(part), Number(right[at]))))
  );
}

/** The same, in any order: an aggregate may list what a hash table holds. */
export function sameParts(a: string | null | undefined, b: string | null | undefined): boolean {
  const sorted = (text: string): string =>
    text
      .split(/[^\p{L}\p{N}.+-]+/u)
      .sort()
      .join(" ");
  return sameValue(a, b) || (!!a && !!b && /^[[{]/.test(a) && sameValue(sorted(a), sorted(b)));
}

export const sameRows = (a: Rows, b: Rows): boolean =>
  a.length === b.length && a.every((row, at) => row.every((value, column) => sameValue(value, b[at]?.[column])));

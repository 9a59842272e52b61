// A sample, and the SQL that asks a function about one.
import type { Value } from "./calls/values.js";
import type { AddedFunction } from "./functions.js";

export type Row = readonly Value[];

/** Calls of a function that work, all with arguments of the same types. */
export interface Sample {
  of: AddedFunction;
  /** The author's statements that they depend on. */
  setup: readonly string[];
  /** Set for each argument that is given by name. */
  names: readonly (string | undefined)[];
  /** The first row is the one that other calls are derived from. */
  rows: readonly [Row, ...Row[]];
  /** Which arguments the function takes only as constants. They are the same in every row. */
  constants: readonly boolean[];
  /** Set where only the author's own arguments may be passed, and only a few times. */
  asWritten: boolean;
}

type Callee = Pick<Sample, "of" | "names">;

export const INPUT = "probe_input";
const MAX_TABLE_ROWS = 3000;

export const withValue = (row: Row, position: number, value: Value): Row => row.with(position, value);

/** The positions of the arguments that may be columns. */
export const columnsOf = ({ constants }: Pick<Sample, "constants">): number[] =>
  constants.flatMap((isConstant, position) => (isConstant ? [] : [position]));

const callWith = ({ of, names }: Callee, values: readonly string[]): string =>
  `${of.sql}(${values.map((value, at) => (names[at] ? `${names[at]} := ${value}` : value)).join(", ")})`;

export const constantCall = (callee: Callee, row: Row): string =>
  callWith(
    callee,
    row.map(({ sql }) => sql),
  );

/** The call on the columns of the input table. */
export const columnCall = (sample: Sample): string =>
  callWith(
    sample,
    sample.rows[0].map(({ sql }, at) => (sample.constants[at] ? sql : `a${at + 1}`)),
  );

/** One call on constants, as a test would make it. */
export const plainQuery = (callee: Callee, row: Row): string =>
  callee.of.kind === "table"
    ? `FROM ${constantCall(callee, row)} LIMIT ${MAX_TABLE_ROWS}`
    : `SELECT ${constantCall(callee, row)}`;

/**
 * Makes the input table, in which `id` says which of `rows` a row holds. With a `size`, they are repeated to fill it:
 * `i` counts from 0, and `id` is that expression of it.
 */
export function inputTable(sample: Sample, rows: readonly Row[], size?: number, id = `i % ${rows.length}`): string {
  const positions = columnsOf(sample);
  const tuples = rows.map((row, id) => `(${[id, ...positions.map((at) => row[at]?.sql)].join(", ")})`);
  const values = `(VALUES ${tuples.join(", ")}) AS v(${["id", ...positions.map((at) => `a${at + 1}`)].join(", ")})`;
  if (size === undefined) return `CREATE OR REPLACE TABLE ${INPUT} AS FROM ${values}`;
  return `CREATE OR REPLACE TABLE ${INPUT} AS FROM range(${size}) AS r(i) JOIN ${values} ON id = ${id} ORDER BY i`;
}

/** The rows that differ from the first only in arguments that are columns. */
export const fittingRows = ({ rows, constants }: Pick<Sample, "rows" | "constants">): Sample["rows"] => [
  rows[0],
  ...rows.slice(1).filter((row) => row.every(({ sql }, at) => !constants[at] || sql === rows[0][at]?.sql)),
];

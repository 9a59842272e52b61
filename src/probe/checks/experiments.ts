// The forms of experiment that several checks share.
import { quote } from "../../support/text.js";
import { nullLike } from "../calls/values.js";
import type { Experiment } from "../check.js";
import {
  columnCall,
  columnsOf,
  constantCall,
  INPUT,
  inputTable,
  plainQuery,
  type Row,
  type Sample,
  withValue,
} from "../sample.js";

/** One call on constants, of which only a crash, an internal error or invalid UTF-8 counts. */
export const singleCall = (sample: Sample, row: Row): Experiment => ({
  query: plainQuery(sample, row),
  subject: () => quote(constantCall(sample, row)),
});

export const answerOf = (call: string): string => `${call}::VARCHAR AS answer`;

/** The sample's rows, with a NULL for each column in turn between them. */
export function amongNulls(sample: Sample): Row[] {
  const [first, ...others] = sample.rows;
  const nulls = columnsOf(sample).map((at) =>
    withValue(first, at, nullLike(first[at] ?? { sql: "", type: undefined })),
  );
  const length = Math.max(nulls.length, others.length);
  return [
    first,
    ...Array.from({ length }, (_, at) => [nulls[at], others[at]].filter((row) => row !== undefined)).flat(),
  ];
}

const MAX_BULK_LENGTH = 200;

/** The rows that are cheap enough to repeat many thousand times. */
export function shortRows({ rows }: Sample): readonly Row[] {
  const lengthOf = (row: Row): number => row.reduce((sum, { sql, text = sql }) => sum + text.length, 0);
  const limit = Math.max(MAX_BULK_LENGTH, Math.min(...rows.map(lengthOf)));
  return rows.filter((row) => lengthOf(row) <= limit);
}

function fewer(rows: readonly Row[]): Row[][] {
  const half = Math.ceil(rows.length / 2);
  const halves = rows.length > 3 ? [rows.slice(0, half), rows.slice(-half)] : [];
  return rows.length > 1 ? [...halves, ...rows.map((_, at) => rows.toSpliced(rows.length - 1 - at, 1))] : [];
}

export interface Layout {
  how: string;
  /** The size of the input table and the expression for `id`, as for `inputTable`. */
  shape?(rowCount: number): [size: number, id?: string];
  /** Further statements, after the table is made. */
  prepare?: readonly string[];
  query?(call: string): string;
}

/** Holds a scalar's answers in a column against its answer for each row alone. */
export function inColumn(sample: Sample, rows: readonly Row[], layout: Layout): Experiment {
  const { how, shape, prepare = [] } = layout;
  const { query = (call) => `SELECT DISTINCT id, ${answerOf(call)} FROM ${INPUT} ORDER BY ALL` } = layout;
  const [size, ids] = shape?.(rows.length) ?? [];
  const alone = rows.map((row, id) => `SELECT ${id} AS id, ${answerOf(constantCall(sample, row))}`);
  return {
    prepare: [inputTable(sample, rows, size, ids), ...prepare],
    query: query(columnCall(sample)),
    reference: `${alone.join(" UNION ALL ")} ORDER BY id`,
    subject: (id) => {
      const row = rows[rows.length === 1 ? 0 : Number(id)];
      return quote(row ? constantCall(sample, row) : sample.of.name);
    },
    how,
    usually: "alone",
    repeatsRows: true,
    smaller: () => fewer(rows).map((some) => inColumn(sample, some, layout)),
  };
}

export interface Aggregation extends Pick<Experiment, "query" | "reference" | "how" | "usually"> {
  size: number;
  prepare?: readonly string[];
  /** What an `id` counts. */
  unit?: string;
}

/** An experiment on an aggregate, over an input table of these rows. */
export function overInput(sample: Sample, rows: readonly Row[], aggregation: Aggregation): Experiment {
  const { size, prepare = [], unit, ...rest } = aggregation;
  return {
    ...rest,
    isUnordered: true,
    prepare: [inputTable(sample, rows, size), ...prepare],
    subject: (id) => `${quote(columnCall(sample))}${unit && id ? ` for ${unit} ${id}` : ""}`,
    smaller: () => fewer(rows).map((some) => overInput(sample, some, aggregation)),
  };
}

/** An aggregate's rows without NULLs, and then with them where that is allowed. */
export const inputsOf = (sample: Sample): (readonly Row[])[] =>
  sample.asWritten || columnsOf(sample).length === 0 ? [sample.rows] : [sample.rows, amongNulls(sample)];

export const CHUNK_ROWS = 2048;
const MAX_SCANNED_ROWS = 200_000;

/** A table function as a relation named `t`, which ends even if the function does not. */
export const scanOf = (sample: Sample, row: Row): string =>
  `(FROM ${constantCall(sample, row)} LIMIT ${MAX_SCANNED_ROWS}) AS t`;

/** Counts a table function's rows, and reads every value. */
export const countingQuery = (sample: Sample, row: Row): string =>
  `SELECT count(*), max(t::VARCHAR) FROM ${scanOf(sample, row)}`;

/** Two ways to sum up the rows of `t`. The second may vary by design, as with a column that holds the time. */
export const SUMMARIES = ["count(*) || ' row(s)'", "'the checksum ' || sum(hash(t::VARCHAR) % 1000000)"];

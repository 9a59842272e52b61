import { quote } from "../../support/text.js";
import { isInteger, literal, mayHoldText } from "../calls/values.js";
import type { Bench, Check, Experiment, Suspicion } from "../check.js";
import { rowsOf } from "../lab/answer.js";
import { constantCall, type Row, type Sample, withValue } from "../sample.js";
import { CHUNK_ROWS, countingQuery } from "./experiments.js";

/** Tries an argument that turns out to set the number of rows. */
async function* scale(
  sample: Sample,
  asking: (count: number) => Row,
  { ask }: Bench,
): AsyncGenerator<Experiment | Suspicion> {
  const call = (count: number): string => constantCall(sample, asking(count));
  const rowsFor = async (count: number): Promise<number> =>
    Number(rowsOf(await ask({ query: countingQuery(sample, asking(count)) }))?.[0]?.[0]);
  const few = await rowsFor(50);
  if (!(few < (await rowsFor(60)))) return;

  // DuckDB 2.0 drops a chunk that is too large, without a word.
  const fills = CHUNK_ROWS + 50 - few;
  if (fills > 0 && (await rowsFor(fills)) === CHUNK_ROWS) {
    const givesRows = (count: number): string =>
      `SELECT 0 AS id, if(count(*) > 0, 'some rows', 'no rows') AS answer FROM ${call(count)}`;
    yield {
      query: givesRows(fills + 1),
      reference: givesRows(fills),
      subject: () => quote(sample.of.name),
      usually: "when asked for 2,048",
      how: "when asked for one more",
    };
  }
  for (const count of [5000, 100_000]) {
    yield { query: countingQuery(sample, asking(count)), subject: () => quote(call(count)) };
  }
  if ((await rowsFor(5000)) !== CHUNK_ROWS || (await rowsFor(6000)) !== CHUNK_ROWS) return;
  yield {
    message: `${quote(call(5000))} stops at exactly 2,048 rows, and so does a call that asks for more.`,
    query: `SELECT count(*) > ${CHUNK_ROWS} FROM ${call(5000)}`,
    expected: "true",
  };
}

export const manyRows: Check = {
  kind: "many-rows",
  of: ["table"],
  mistake:
    "A chunk holds 2,048 rows. Write at most that many in one call of the scan, keep the position in the scan's " +
    "state, and go on from there in the next call.",
  async *run(sample, bench) {
    const [row] = sample.rows;
    if (row.some(({ type }) => mayHoldText(type))) return;
    for (const [at, value] of row.entries()) {
      const asking = (count: number): Row => withValue(row, at, literal(String(count), value.type ?? ""));
      if (isInteger(value)) yield* scale(sample, asking, bench);
    }
  },
};

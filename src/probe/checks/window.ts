import type { Bench, Check, Experiment } from "../check.js";
import { rowsOf, sameRows } from "../lab/answer.js";
import { columnCall, INPUT, type Row, type Sample } from "../sample.js";
import { emptyState } from "./empty-state.js";
import { answerOf, inputsOf, overInput } from "./experiments.js";
import { groups } from "./groups.js";

/** DuckDB builds a window from states of 16 rows, so a frame must span several. */
const SIZE = 100;
const FRAMES = [
  { how: "in a running window", preceding: SIZE, frame: "UNBOUNDED PRECEDING" },
  { how: "in a sliding window", preceding: 40, frame: "40 PRECEDING" },
];

function windowed(sample: Sample, rows: readonly Row[], frame: (typeof FRAMES)[number], order = "i"): Experiment {
  const call = columnCall(sample);
  const frames = `range(${SIZE}) AS f(frame) JOIN ${INPUT} ON i BETWEEN frame - ${frame.preceding} AND frame`;
  return overInput(sample, rows, {
    size: SIZE,
    prepare: [`CREATE OR REPLACE TABLE probe_frames AS FROM ${frames} ORDER BY frame, ${order}`],
    query: `SELECT i AS id, ${answerOf(`(${call} OVER (ORDER BY i ROWS ${frame.frame}))`)} FROM ${INPUT} ORDER BY i`,
    reference: `SELECT frame AS id, ${answerOf(call)} FROM probe_frames GROUP BY frame ORDER BY frame`,
    ...{ unit: "row", how: frame.how, usually: "when the rows of its frame are a group" },
  });
}

/** A window hands over its rows in an order of its own, which is no fault of an aggregate that depends on order. */
async function ignoresOrder(inOrder: (order: string) => Experiment, { ask }: Bench): Promise<boolean> {
  const answers = [];
  for (const { prepare, reference = "" } of ["i", "i DESC", "hash(i)"].map(inOrder)) {
    answers.push(rowsOf(await ask({ prepare, query: reference })));
  }
  const [first] = answers;
  return answers.every((rows) => first && rows && sameRows(first, rows));
}

export const window: Check = {
  kind: "window",
  of: ["aggregate"],
  maskedBy: [groups, emptyState],
  mistake:
    "A window combines one state into many others, and may finalize a state and then go on with it. `combine` must " +
    "add all of the source to what the target has, and neither it nor `finalize` may change or empty its input.",
  async *run(sample, bench) {
    for (const frame of FRAMES) {
      // One row many times over has no order.
      for (const rows of [[sample.rows[0]], ...inputsOf(sample)]) {
        const experiment = windowed(sample, rows, frame);
        const compares = rows.length === 1 || (await ignoresOrder((by) => windowed(sample, rows, frame, by), bench));
        const smaller = () => (rows.length > 1 ? rows.map((row) => windowed(sample, [row], frame)) : []);
        yield { ...experiment, smaller, reference: compares ? experiment.reference : undefined };
      }
    }
  },
};

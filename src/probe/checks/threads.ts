import type { Check } from "../check.js";
import { columnsOf, INPUT } from "../sample.js";
import { column } from "./column.js";
import { answerOf, inColumn, shortRows } from "./experiments.js";
import { fullChunks } from "./full-chunks.js";
import { selection } from "./selection.js";

/** Each thread scans a row group of its own. */
const ROW_GROUP = 122_880;
/** A quick function needs many rows for the threads to overlap, and a slow one cannot afford them. */
const ROWS_PER_THREAD = [2048, 16_384, ROW_GROUP];
const DISTINCT_ROWS = 4;

export const threads: Check = {
  kind: "threads",
  of: ["scalar"],
  isCostly: true,
  maskedBy: [column, selection, fullChunks],
  mistake:
    "Several threads call the function at once, and they share a static buffer, a global or the bind data. Keep " +
    "what changes in local variables, or in a state for each thread.",
  *run(sample, { lab }) {
    if (columnsOf(sample).length === 0) return;
    const rows = shortRows(sample).slice(0, DISTINCT_ROWS);
    const from = `FROM probe_rows JOIN ${INPUT} ON id = i % ${rows.length}`;
    for (const count of ROWS_PER_THREAD) {
      const experiment = inColumn(sample, rows, {
        how: "when two threads call it",
        prepare: [`CREATE OR REPLACE TABLE probe_rows AS FROM range(${2 * ROW_GROUP}) AS r(i)`, "SET threads = 2"],
        query: (call) => `SELECT DISTINCT id, ${answerOf(call)} ${from} WHERE i % ${ROW_GROUP} < ${count} ORDER BY ALL`,
      });
      // A race shows only now and then, so a smaller script cannot be told from a lucky one.
      yield { ...experiment, smaller: undefined };
      if (!lab.canAfford(8)) return;
    }
  },
};

import type { Check } from "../check.js";
import { columnsOf, INPUT } from "../sample.js";
import { column } from "./column.js";
import { answerOf, inColumn, shortRows } from "./experiments.js";
import { fullChunks } from "./full-chunks.js";
import { selection } from "./selection.js";

/** Each thread scans a row group of 122,880 rows. */
const ROWS = 2 * 122_880;
const DISTINCT_ROWS = 4;

export const threads: Check = {
  kind: "threads",
  of: ["scalar"],
  isCostly: true,
  maskedBy: [column, selection, fullChunks],
  mistake:
    "Several threads call the function at once, and they share a static buffer, a global or the bind data. Keep " +
    "what changes in local variables, or in a state for each thread.",
  *run(sample) {
    if (columnsOf(sample).length === 0) return;
    const rows = shortRows(sample).slice(0, DISTINCT_ROWS);
    const experiment = inColumn(sample, rows, {
      how: "when two threads call it",
      prepare: [`CREATE OR REPLACE TABLE probe_rows AS FROM range(${ROWS}) AS r(i)`, "SET threads = 2"],
      query: (call) =>
        `SELECT DISTINCT id, ${answerOf(call)} FROM probe_rows JOIN ${INPUT} ON id = i % ${rows.length} ORDER BY ALL`,
    });
    // A race shows only now and then, so a smaller script cannot be told from a lucky one.
    yield { ...experiment, smaller: undefined };
  },
};

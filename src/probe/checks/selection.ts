import type { Check } from "../check.js";
import { INPUT } from "../sample.js";
import { column } from "./column.js";
import { amongNulls, answerOf, inColumn, type Layout } from "./experiments.js";
import { nullArgument } from "./null-argument.js";
import { nullInColumn } from "./null-in-column.js";

const twice: Layout["shape"] = (count) => [2 * count, `i // 2 % ${count}`];

const FILTERED: Layout = {
  how: "in a filtered column",
  shape: twice,
  query: (call) => `SELECT id, ${answerOf(call)} FROM ${INPUT} WHERE i % 2 = 1 ORDER BY id`,
};

/** A scan may apply a filter by copying. `CASE` gives a dictionary vector in every release. */
const UNDER_CASE: Layout = {
  how: "under CASE",
  shape: twice,
  query: (call) =>
    `SELECT id, max(CASE WHEN i % 2 = 1 THEN ${call}::VARCHAR END) AS answer FROM ${INPUT} GROUP BY id ORDER BY id`,
};

export const selection: Check = {
  kind: "selection",
  of: ["scalar"],
  isGentle: true,
  maskedBy: [column],
  mistake:
    "After a filter, a vector holds all the rows and a selection of them. The code reads `data[row]` or the " +
    "validity of `row`, where it needs `sel->get_index(row)`. That holds for the children of a struct or list too.",
  *run(sample, { found }) {
    const takesNulls = !sample.asWritten && !found.has(nullInColumn.kind) && !found.has(nullArgument.kind);
    for (const rows of takesNulls ? [sample.rows, amongNulls(sample)] : [sample.rows]) {
      for (const layout of [FILTERED, UNDER_CASE]) yield inColumn(sample, rows, layout);
    }
  },
};

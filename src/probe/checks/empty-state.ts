import { quote } from "../../support/text.js";
import type { Check } from "../check.js";
import { columnCall, columnsOf, INPUT, inputTable } from "../sample.js";
import { amongNulls } from "./experiments.js";

export const emptyState: Check = {
  kind: "empty-state",
  of: ["aggregate"],
  mistake:
    "`combine` and `finalize` also get states that have seen no row, on either side. The code uses a pointer or a " +
    "count that only `update` sets.",
  *run(sample) {
    const call = columnCall(sample);
    const [query, subject] = [`SELECT ${call} FROM ${INPUT}`, () => quote(call)];
    yield { prepare: [inputTable(sample, [sample.rows[0]], 0)], query, subject, how: "on no rows" };
    const prepare = [inputTable(sample, [sample.rows[0]], 2)];
    const filtered = `SELECT ${call} FILTER (i = 0) FROM ${INPUT} GROUP BY i`;
    yield { prepare, query: filtered, subject, how: "when FILTER leaves a group no rows" };
    if (columnsOf(sample).length === 0) return;
    const nulls = amongNulls(sample).filter((row) => !sample.rows.includes(row));
    yield { prepare: [inputTable(sample, nulls)], query, subject, how: "when every row has a NULL" };
  },
};

import type { Check } from "../check.js";
import { inColumn } from "./experiments.js";

export const column: Check = {
  kind: "column",
  of: ["scalar"],
  isGentle: true,
  mistake:
    "The function gets many rows in one call. It may write only the first, carry state from one row to the next, " +
    "read a text past its length, or return a text whose memory it frees or reuses.",
  *run(sample) {
    const rows = sample.rows.length > 1 ? sample.rows : [sample.rows[0], sample.rows[0]];
    yield inColumn(sample, rows, { how: "in a column" });
  },
};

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
    const how = "in a column";
    yield inColumn(sample, sample.rows, { how });
    // There and back: a row with two different neighbours shows a wild read even if it has no steady answer alone.
    yield inColumn(sample, sample.rows, { how, shape: (count) => [2 * count, `least(i, ${2 * count - 1} - i)`] });
  },
};

import type { Check } from "../check.js";
import { column } from "./column.js";
import { CHUNK_ROWS, inColumn, shortRows } from "./experiments.js";

export const fullChunks: Check = {
  kind: "full-chunks",
  of: ["scalar"],
  maskedBy: [column],
  mistake:
    "A call gets up to 2,048 rows, and the result's vector is used again for the next. The code may have a smaller " +
    "buffer, keep state from the last chunk, or fill a list's child without reserving room in it.",
  *run(sample) {
    for (const size of [CHUNK_ROWS, 2 * CHUNK_ROWS + 100]) {
      const how = `in a column of ${size.toLocaleString("en")} rows`;
      yield inColumn(sample, shortRows(sample), { how, shape: () => [size] });
    }
  },
};

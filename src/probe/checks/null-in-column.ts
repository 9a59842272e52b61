import type { Check } from "../check.js";
import { columnsOf } from "../sample.js";
import { column } from "./column.js";
import { amongNulls, inColumn } from "./experiments.js";
import { nullArgument } from "./null-argument.js";

export const nullInColumn: Check = {
  kind: "null-in-column",
  of: ["scalar"],
  maskedBy: [column, nullArgument],
  passesNull: true,
  mistake:
    "DuckDB answers a constant NULL with NULL by itself, but passes a NULL in a column to the function. Test each " +
    "row's validity and set the result's, or declare special NULL handling. If another row is wrong, look at the " +
    "code that runs only for a chunk with NULLs.",
  *run(sample) {
    if (columnsOf(sample).length > 0) yield inColumn(sample, amongNulls(sample), { how: "in a column with a NULL" });
  },
};

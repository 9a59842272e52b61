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
    "If a row beside the NULL is wrong, look at the code that runs only for a chunk with NULLs. If the NULL's own row " +
    "is wrong, test each row's validity and set the result's, or declare special NULL handling: DuckDB answers a " +
    "constant NULL by itself, but passes one in a column to the function.",
  *run(sample) {
    if (columnsOf(sample).length > 0) yield inColumn(sample, amongNulls(sample), { how: "in a column with a NULL" });
  },
};

import { sqlIdentifier } from "../../engines/sql.js";
import { nullLike } from "../calls/values.js";
import type { Check } from "../check.js";
import { withValue } from "../sample.js";
import { emptyState } from "./empty-state.js";
import { singleCall } from "./experiments.js";

export const nullArgument: Check = {
  kind: "null-argument",
  of: ["scalar", "aggregate", "table"],
  maskedBy: [emptyState],
  passesNull: true,
  mustEnd: true,
  mistake: "An argument is read without a test for NULL. Test it first, and raise an ordinary error or use a default.",
  *run(sample) {
    const [row] = sample.rows;
    for (const [at, value] of row.entries()) yield singleCall(sample, withValue(row, at, nullLike(value)));
    if (sample.of.kind !== "table") return;
    const given = sample.names.map((name) => name?.replaceAll('"', "").toLowerCase());
    for (const name of new Set(sample.of.overloads.flatMap(({ parameters }) => parameters).sort())) {
      if (/^col\d+$/.test(name) || given.includes(name.toLowerCase())) continue;
      const names = [...row.map((_, at) => sample.names[at]), sqlIdentifier(name)];
      yield singleCall({ ...sample, names }, [...row, { sql: "NULL", type: undefined }]);
    }
  },
};

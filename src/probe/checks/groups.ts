import type { Check } from "../check.js";
import { columnCall, INPUT } from "../sample.js";
import { answerOf, CHUNK_ROWS, inputsOf, overInput } from "./experiments.js";

export const groups: Check = {
  kind: "groups",
  of: ["aggregate"],
  mistake:
    "With `GROUP BY`, each row has a state of its own, and `finalize` writes many results from an offset. The code " +
    "may use the first state for all rows, ignore that offset or the input's selection, or lose a state in `combine`.",
  *run(sample) {
    const answer = answerOf(columnCall(sample));
    // The second has more groups than one chunk holds.
    for (const count of [3, CHUNK_ROWS + 5]) {
      const ids = [0, 1, count - 1];
      const alone = ids.map((id) => `SELECT ${id} AS id, ${answer} FROM ${INPUT} WHERE i % ${count} = ${id}`);
      const grouped = `SELECT i % ${count} AS id, ${answer} FROM ${INPUT} GROUP BY i % ${count}`;
      for (const rows of inputsOf(sample)) {
        yield overInput(sample, rows, {
          size: Math.max(3 * count, 3 * rows.length + 1),
          query: `WITH grouped AS MATERIALIZED (${grouped}) FROM grouped WHERE id + 0 IN (${ids.join(", ")}) ORDER BY id`,
          reference: `${alone.join(" UNION ALL ")} ORDER BY id`,
          ...{ unit: "group", how: "under GROUP BY", usually: "on that group's rows alone" },
        });
      }
    }
  },
};

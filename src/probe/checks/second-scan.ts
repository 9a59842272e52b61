import { quote } from "../../support/text.js";
import type { Check } from "../check.js";
import { constantCall } from "../sample.js";
import { SUMMARIES, scanOf } from "./experiments.js";

export const secondScan: Check = {
  kind: "second-scan",
  of: ["table"],
  isGentle: true,
  mistake:
    "The scan keeps its position in the bind data, or uses up something that `bind` opened. A recursive query or a " +
    "prepared statement binds once and scans again. Keep the position in the state that `init` makes.",
  *run(sample) {
    const [row] = sample.rows;
    const scan = scanOf(sample, row);
    for (const summary of SUMMARIES) {
      const step = `SELECT s.pass + 1, ${summary} FROM ${scan}, scans AS s WHERE s.pass < 2 GROUP BY s.pass`;
      const scans = `WITH RECURSIVE scans(pass, summary) AS (SELECT 0, '' UNION ALL ${step})`;
      yield {
        query: `${scans} SELECT 0 AS id, summary AS answer FROM scans WHERE pass = 2`,
        reference: `SELECT 0 AS id, ${summary} AS answer FROM ${scan} HAVING count(*) > 0`,
        subject: () => quote(constantCall(sample, row)),
        ...{ how: "when a query scans it a second time", usually: "at first" },
      };
    }
  },
};

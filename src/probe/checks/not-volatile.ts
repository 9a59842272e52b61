import { quote } from "../../support/text.js";
import type { Check } from "../check.js";
import { rowsOf, sameRows } from "../lab/answer.js";
import { constantCall, plainQuery } from "../sample.js";

/** Enough for a coin to show both sides. */
const CALLS = 20;

export const notVolatile: Check = {
  kind: "not-volatile",
  of: ["scalar"],
  mistake:
    "DuckDB calls a function once for constant arguments, and uses that answer for every row. Mark a random or " +
    "stateful function as volatile. If it is neither, it reads memory that it has not set.",
  async *run(sample, { ask }) {
    if (!sample.of.isConsistent) return;
    const [row] = sample.rows;
    const query = plainQuery(sample, row);
    const first = rowsOf(await ask({ query }));
    for (let calls = 1; first && calls < CALLS; calls++) {
      const later = rowsOf(await ask({ query }));
      if (!later) return;
      if (sameRows(first, later)) continue;
      const call = constantCall(sample, row);
      yield {
        message: `${quote(call)} gives different answers from one call to the next, and is not marked as volatile.`,
        query: `SELECT count(DISTINCT ${call}) > 1 FROM range(1000)`,
        expected: "true",
      };
    }
  },
};

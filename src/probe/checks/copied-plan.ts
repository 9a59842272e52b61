import { quote } from "../../support/text.js";
import type { Check, Experiment } from "../check.js";
import { columnCall, constantCall, INPUT, inputTable } from "../sample.js";
import { column } from "./column.js";
import { answerOf, SUMMARIES, scanOf } from "./experiments.js";
import { groups } from "./groups.js";
import { secondScan } from "./second-scan.js";

const usedTwice = (select: string): Pick<Experiment, "query" | "reference" | "how" | "usually"> => ({
  query: `WITH c AS NOT MATERIALIZED (${select}) SELECT DISTINCT * FROM (FROM c UNION ALL FROM c) ORDER BY ALL`,
  reference: `${select} ORDER BY ALL`,
  how: "in a CTE that is used twice",
  usually: "in a plain query",
});

export const copiedPlan: Check = {
  kind: "copied-plan",
  of: ["scalar", "aggregate", "table"],
  isGentle: true,
  maskedBy: [column, groups, secondScan],
  mistake:
    "DuckDB copies a plan by binding its functions again, on the arguments as the first bind left them. `bind` must " +
    "then come to the same result, or the function needs `serialize` and `deserialize`. Look at the bind data's `Copy` too.",
  *run(sample) {
    const [row] = sample.rows;
    const subject = (): string => quote(constantCall(sample, row));
    if (sample.of.kind === "table") {
      for (const summary of SUMMARIES) {
        yield { ...usedTwice(`SELECT 0 AS id, ${summary} AS answer FROM ${scanOf(sample, row)}`), subject };
      }
      return;
    }
    const grouping = sample.of.kind === "aggregate" ? " GROUP BY id" : "";
    const select = `SELECT id, ${answerOf(columnCall(sample))} FROM ${INPUT}${grouping}`;
    for (const rows of [[row], sample.rows]) {
      const subject = (id?: string): string => quote(constantCall(sample, rows[Number(id)] ?? row));
      yield { ...usedTwice(select), prepare: [inputTable(sample, rows)], subject };
    }
  },
};

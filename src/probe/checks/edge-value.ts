import { edgeValues, mayHoldText } from "../calls/values.js";
import type { Check } from "../check.js";
import { columnCall, INPUT, withValue } from "../sample.js";
import { overInput, singleCall } from "./experiments.js";
import { manyRows } from "./many-rows.js";

export const edgeValue: Check = {
  kind: "edge-value",
  of: ["scalar", "aggregate", "table"],
  maskedBy: [manyRows],
  mistake:
    "The code assumes something of its input: that it is not zero, empty, extreme or cut off, or that a character is " +
    "one byte. Check that, and raise an ordinary error where it does not hold.",
  *run(sample) {
    const [first] = sample.rows;
    if (sample.of.kind === "table" && first.some(({ type }) => mayHoldText(type))) return;
    const edges = first.map(edgeValues);
    // In turns, so that one argument's extremes do not use up the time of the others.
    for (let turn = 0; edges.some((values) => turn < values.length); turn++) {
      for (const [at, { [turn]: value }] of edges.entries()) {
        if (!value) continue;
        const row = withValue(first, at, value);
        yield singleCall(sample, row);
        if (sample.of.kind !== "aggregate" || sample.constants[at]) continue;
        const query = `SELECT ${columnCall(sample)} FROM ${INPUT}`;
        yield overInput(sample, [first, row], { size: 4, query, how: `on a column that holds ${value.sql}` });
      }
    }
  },
};

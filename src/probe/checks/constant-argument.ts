import type { Check } from "../check.js";
import { columnsOf, fittingRows } from "../sample.js";
import { column } from "./column.js";
import { inColumn } from "./experiments.js";

export const constantArgument: Check = {
  kind: "constant-argument",
  of: ["scalar"],
  isGentle: true,
  maskedBy: [column],
  mistake:
    "A constant arrives as a vector of one value, which the code reads as if it had one for each row, or takes as " +
    "a sign that all arguments are constant. Read each through `UnifiedVectorFormat`, or use an executor.",
  *run(sample) {
    const positions = columnsOf(sample);
    for (const position of positions.length > 1 ? positions : []) {
      const mixed = { ...sample, constants: sample.constants.map((_, at) => at !== position) };
      const how = `when only argument ${position + 1} is a column`;
      yield inColumn(mixed, fittingRows(mixed), { how, shape: (count) => [2 * count] });
    }
  },
};

import type { Check } from "../check.js";
import { singleCall } from "./experiments.js";

/** It gets the calls that broke while samples were being collected. */
export const plainCall: Check = {
  kind: "plain-call",
  of: ["scalar", "aggregate", "table"],
  isGentle: true,
  mistake: "One call on ordinary constants is enough. Input that the function cannot take calls for an ordinary error.",
  run: (sample) => [singleCall(sample, sample.rows[0])],
};

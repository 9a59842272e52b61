import { longValue } from "../calls/values.js";
import type { Check } from "../check.js";
import { withValue } from "../sample.js";
import { edgeValue } from "./edge-value.js";
import { singleCall } from "./experiments.js";

const MAX_REPEATED_LENGTH = 1000;

export const longInput: Check = {
  kind: "long-input",
  of: ["scalar", "aggregate"],
  maskedBy: [edgeValue],
  mistake:
    "The input goes into a buffer of a fixed size, or into a list that was not reserved, or it drives a recursion. " +
    "Size the buffer by the input, or refuse what is too long.",
  *run(sample) {
    const [first] = sample.rows;
    for (const [at, value] of first.entries()) {
      const long = (value.text?.length ?? 0) <= MAX_REPEATED_LENGTH && longValue(value);
      if (long) yield singleCall(sample, withValue(first, at, long));
    }
  },
};

import { plural } from "../../support/text.js";
import type { Check } from "../check.js";
import { singleCall } from "./experiments.js";
import { inputFileOf } from "./files.js";

export const damagedFile: Check = {
  kind: "damaged-file",
  of: ["table"],
  mustEnd: true,
  mistake:
    "The reader trusts the file to have a header, or as many bytes or columns as it promises. Check each read and " +
    "each length, and raise an ordinary error.",
  async *run(sample, bench) {
    const file = await inputFileOf(sample, bench);
    if (!file) return;
    const size = file.bytes.length;
    for (const length of new Set([0, 1, 16, size >> 2, size >> 1, size - 2].filter((cut) => cut >= 0 && cut < size))) {
      const { prepare, row } = file.copy(`cut${length}`, length > 0 ? `content[:${length}]` : undefined);
      const how = length === 0 ? "on an empty file" : `on the first ${plural(length, "byte")} of ${file.path}`;
      yield { ...singleCall(sample, row), prepare, how };
    }
  },
};

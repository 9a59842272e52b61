import { isUtf8 } from "node:buffer";
import { quote } from "../../support/text.js";
import type { Check } from "../check.js";
import { rowsOf } from "../lab/answer.js";
import { constantCall } from "../sample.js";
import { CHUNK_ROWS, countingQuery } from "./experiments.js";
import { inputFileOf } from "./files.js";
import { manyRows } from "./many-rows.js";

const MAX_LINE_BYTES = 1000;

export const longFile: Check = {
  kind: "long-file",
  of: ["table"],
  maskedBy: [manyRows],
  mistake: manyRows.mistake,
  async *run(sample, bench) {
    const file = await inputFileOf(sample, bench);
    if (!file || !isUtf8(file.bytes) || file.bytes.includes(0)) return;
    const end = file.bytes.lastIndexOf("\n") + 1;
    const start = file.bytes.subarray(0, Math.max(end - 1, 0)).lastIndexOf("\n") + 1;
    if (end === 0 || end - start > MAX_LINE_BYTES) return;
    const longer = (lines: number) => {
      const content = `content[:${end}] || repeat(content[${start + 1}:${end}], ${lines})`;
      const { prepare, row } = file.copy(`long${lines}`, content);
      const how = `on ${file.path} with its last line ${lines.toLocaleString("en")} more times`;
      return { prepare, query: countingQuery(sample, row), call: constantCall(sample, row), how };
    };
    const rowsFor = async (lines: number): Promise<number> => Number(rowsOf(await bench.ask(longer(lines)))?.[0]?.[0]);
    if (!((await rowsFor(1)) < (await rowsFor(2)))) return;

    for (const { call, ...script } of [5000, 20_000].map(longer)) yield { ...script, subject: () => quote(call) };
    // DuckDB 2.0 drops a chunk that is too large, which leaves no rows.
    const count = await rowsFor(5000);
    if ((count !== CHUNK_ROWS && count !== 0) || (await rowsFor(6000)) !== count) return;
    const { prepare, call, how } = longer(5000);
    yield {
      message: `${quote(call)} gives ${count ? "exactly 2,048" : "no"} rows ${how}, and the same on a longer file.`,
      prepare,
      query: `SELECT count(*) > ${CHUNK_ROWS} FROM ${call}`,
      expected: "true",
    };
  },
};

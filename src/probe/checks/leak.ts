import { describeLeak, type Leak } from "../../engines/sanitizer-report.js";
import { isSanitized, launchFor } from "../../engines/sanitizers.js";
import { quote } from "../../support/text.js";
import type { Bench, Check, Suspicion } from "../check.js";
import { inLab, type Script } from "../lab/lab.js";
import { columnCall, columnsOf, INPUT, inputTable, plainQuery, type Sample } from "../sample.js";
import { column } from "./column.js";
import { shortRows } from "./experiments.js";
import { fullChunks } from "./full-chunks.js";
import { groups } from "./groups.js";

const ROWS = 50_000;
const TRIAL_ROWS = 5000;
const SANITIZED_ROWS = 100;
const ROUNDS = 8;
/** Half of the smallest block that an allocator hands out. */
const MIN_BYTES_PER_ROW = 8;

function scriptFor(sample: Sample, size: number): Script {
  if (sample.of.kind === "table") return { query: plainQuery(sample, sample.rows[0]) };
  const call = `${columnCall(sample)}::VARCHAR`;
  const query = `SELECT ${sample.of.kind === "scalar" ? `max(${call})` : call} FROM ${INPUT}`;
  return { prepare: [inputTable(sample, shortRows(sample).slice(0, 2), size)], query };
}

async function* bySanitizer(sample: Sample, { lab, cutShort }: Bench, binary: string): AsyncGenerator<Suspicion> {
  const leaksAfter = async (script: Script): Promise<Leak[] | undefined> => {
    let leaks: Leak[] | undefined;
    const launch = launchFor(binary, { ...lab.options.plainLaunch, onLeaks: (reported) => (leaks = reported) });
    await inLab({ ...lab.options, launch, keepsSpare: false }, async (own) => {
      if (launch.findsLeaks && (await own.ask({ ...script, setup: sample.setup })).is === "rows") await own.finish();
    });
    return leaks;
  };
  const script = scriptFor(sample, SANITIZED_ROWS);
  const leaks = await leaksAfter(script);
  if (!leaks) return cutShort("LeakSanitizer gave no report");
  // What loading and the setup leak is not this function's.
  const others = leaks.length > 0 ? ((await leaksAfter({ query: "SELECT 1" })) ?? []) : [];
  const leak = leaks.find((each) => !others.some((other) => describeLeak(other) === describeLeak(each)));
  if (leak) yield { ...script, frames: leak.frames, message: `${quote(sample.of.name)} leaks: ${describeLeak(leak)}.` };
}

/** An allocator grows for a while and then settles, so only growth in every round counts. */
async function* byGrowth(sample: Sample, { ask, lab, cutShort }: Bench): AsyncGenerator<Suspicion> {
  await ask(scriptFor(sample, TRIAL_ROWS));
  if (!lab.canAfford(ROWS / TRIAL_ROWS)) return cutShort("the function is too slow for it");
  // Memory that earlier queries have freed would hide the growth.
  await lab.restart();
  const script = scriptFor(sample, ROWS);
  let before = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const now = (await ask(script)).is === "rows" ? await lab.residentBytes() : undefined;
    if (now === undefined || now - before < MIN_BYTES_PER_ROW * ROWS) return;
    before = now;
  }
  const message = `${quote(sample.of.name)} keeps memory for each row: DuckDB's process grows every time that this query runs.`;
  yield { ...script, message };
}

export const leak: Check = {
  kind: "leak",
  of: ["scalar", "aggregate", "table"],
  isCostly: true,
  maskedBy: [column, fullChunks, groups],
  mistake:
    "Something is allocated and never freed. DuckDB copies a text that it is given, and what the C API creates or " +
    "returns must be destroyed. With C or C++, --sanitize shows the line.",
  async *run(sample, bench) {
    const { extension } = bench.lab.options;
    if (extension && isSanitized(extension)) yield* bySanitizer(sample, bench, extension);
    else if (sample.of.kind === "scalar" && columnsOf(sample).length > 0) yield* byGrowth(sample, bench);
  },
};

import { spawnSync } from "node:child_process";
import { NEWEST_LINE } from "../../../ecosystem/releases.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { type Applied, applyUpgrade } from "../../../upgrade/apply.js";
import { NoAddressSpace } from "../../../upgrade/cpp/syntax/no-address-space.js";
import { type Left, withNew } from "../../../upgrade/left.js";
import { patchesOf } from "../../../upgrade/patch.js";
import { type Plan, planUpgrade } from "../../../upgrade/plan.js";
import { EXIT, type Streams } from "../../command.js";
import type { UpgradeFlags } from "./flags.js";
import { printChanges, printOutcome } from "./print.js";

const logTo =
  ({ stderr }: Streams) =>
  (line: string) =>
    void stderr.write(`${printable(line)}\n`);
const exitCodeFor = (left: readonly Left[]): number => (left.length > 0 ? EXIT.failed : EXIT.ok);

/** Prints the tests' report, and gives what the build and the tests leave. */
async function buildAndTest(plan: Applied, flags: UpgradeFlags, streams: Streams): Promise<Left[]> {
  const { stdout, stderr } = streams;
  const { prove } = await import("../../../upgrade/prove.js");
  const { formatProgress, formatReport } = await import("../../../report/test-results.js");
  const { results, left } = await prove(plan, {
    debug: flags.debug,
    helloWorld: flags["hello-world"],
    log: logTo(streams),
    onResult: (result) => stderr.write(`${formatProgress(result, styleFor(stderr))}\n`),
  });
  if (results.length > 0) stdout.write(`\n${formatReport(results, styleFor(stdout))}`);
  return left;
}

function preview(plan: Plan, { stdout, stderr }: Streams): number {
  for (const patch of patchesOf(plan.changes, plan.after.project.repository.shownRoot)) stdout.write(patch);
  // The patch has stdout to itself, so that `git apply` can take it.
  printChanges(plan, true, stderr);
  printOutcome(plan, plan.left, false, stderr);
  return exitCodeFor(plan.left);
}

async function upgrade(flags: UpgradeFlags, streams: Streams): Promise<number> {
  const plan = await planUpgrade(flags.dir, flags.duckdb ?? NEWEST_LINE.duckdb);
  if (flags["dry-run"]) return preview(plan, streams);
  const options = { allowDirty: flags["allow-dirty"] ?? false, compiles: flags.test, debug: flags.debug };
  const applied = await applyUpgrade(plan, { ...options, log: logTo(streams) });
  printChanges(applied, false, streams.stdout);
  const left = withNew(applied.left, flags.test ? await buildAndTest(applied, flags, streams) : []);
  printOutcome(applied, left, flags.test, streams.stdout);
  return exitCodeFor(left);
}

/** Without it, Node sets 10 GB of addresses aside for each piece of WebAssembly. It can only be given at the start. */
const SMALL_WASM = "--disable-wasm-trap-handler";

export async function runUpgrade(flags: UpgradeFlags, streams: Streams): Promise<number> {
  try {
    return await upgrade(flags, streams);
  } catch (error) {
    if (!(error instanceof NoAddressSpace)) throw error;
    if (process.execArgv.includes(SMALL_WASM))
      throw new UserError("There is too little memory to read C++, so nothing was written.", "Raise `ulimit -v`.");
    const args = [SMALL_WASM, ...process.execArgv, ...process.argv.slice(1)];
    return spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? EXIT.cancelled;
  }
}

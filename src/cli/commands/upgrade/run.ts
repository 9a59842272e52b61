import { NEWEST_LINE } from "../../../ecosystem/releases.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { type Left, withNew } from "../../../upgrade/left.js";
import { patchOf } from "../../../upgrade/patch.js";
import { planUpgrade } from "../../../upgrade/plan.js";
import { refuseUnsaved, writeChanges } from "../../../upgrade/write.js";
import { EXIT, type Streams } from "../../command.js";
import type { UpgradeFlags } from "./flags.js";
import { printChanges, printOutcome } from "./print.js";

/** Prints the tests' report, and gives what the build and the tests leave. */
async function buildAndTest(
  root: string,
  release: string,
  flags: UpgradeFlags,
  { stdout, stderr }: Streams,
): Promise<Left[]> {
  const { prove } = await import("../../../upgrade/prove.js");
  const { formatProgress, formatReport } = await import("../../../report/test-results.js");
  const { results, left } = await prove(root, release, {
    debug: flags.debug,
    helloWorld: flags["hello-world"],
    log: (line) => stderr.write(`${printable(line)}\n`),
    onResult: (result) => stderr.write(`${formatProgress(result, styleFor(stderr))}\n`),
  });
  if (results.length > 0) stdout.write(`\n${formatReport(results, styleFor(stdout))}`);
  return left;
}

export async function runUpgrade(flags: UpgradeFlags, streams: Streams): Promise<number> {
  const { dir, duckdb: release = NEWEST_LINE.duckdb, "dry-run": dryRun = false } = flags;
  const plan = await planUpgrade(dir, release);
  const { files, repository } = plan.after.project;
  if (dryRun) {
    for (const change of plan.changes) streams.stdout.write(patchOf(change, repository.shownRoot));
  } else {
    if (!flags["allow-dirty"]) refuseUnsaved(repository.shownRoot, plan.changes);
    await writeChanges(plan.changes);
  }
  // The patch has stdout to itself, so that `git apply` can take it.
  const output = dryRun ? streams.stderr : streams.stdout;
  printChanges(plan, dryRun, output);
  const tested = flags.test && !dryRun;
  const left = withNew(plan.left, tested ? await buildAndTest(files.shownRoot, release, flags, streams) : []);
  printOutcome(plan, left, tested, output);
  return left.length > 0 ? EXIT.failed : EXIT.ok;
}

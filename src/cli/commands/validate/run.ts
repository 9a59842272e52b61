import { olderLine } from "../../../report/counts.js";
import { FORMATTERS } from "../../../report/index.js";
import { nextStep } from "../../../report/next-step.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { plural } from "../../../support/text.js";
import { planFixes, writeFixes } from "../../../validate/fix.js";
import { summarize } from "../../../validate/report.js";
import { type Outcome, runChecks } from "../../../validate/run.js";
import { EXIT, type Streams } from "../../command.js";
import type { ValidateFlags } from "./flags.js";

function refuseConflicts({ fix, diff, ref, staged, descriptor, format, paths = [] }: ValidateFlags): void {
  if ((fix || diff) && (ref !== undefined || staged)) {
    throw new UserError(
      `${diff ? "--diff" : "--fix"} works on the working tree, not on a commit or the index.`,
      `Leave out ${staged ? "--staged" : "--ref"}.`,
    );
  }
  if (diff && format !== undefined && format !== "pretty")
    throw new UserError("--diff prints a patch, not a report.", "Leave out --format.");
  if (descriptor !== undefined && paths.length > 1)
    throw new UserError("--descriptor belongs to one project.", "Give one folder.");
}

function withoutNotes(outcome: Outcome): Outcome {
  const weighty = <Part extends Pick<Outcome, "diagnostics">>(part: Part): Part => ({
    ...part,
    diagnostics: part.diagnostics.filter(({ severity }) => severity !== "note"),
  });
  return { ...weighty(outcome), older: outcome.older && weighty(outcome.older) };
}

/** git sets this variable for a pre-commit hook, whichever tool installed it. */
function stoppedCommit({ staged, changed }: ValidateFlags, outcomes: readonly Outcome[]): string {
  if (!process.env.GIT_INDEX_FILE || !(staged || changed)) return "";
  const isFixable = outcomes.some(({ diagnostics }) => diagnostics.some(({ fix }) => fix));
  const cure = isFixable
    ? "Run `duckext validate --fix`, then `git add` what it changed"
    : "Mend the files, `git add` them";
  return `duckext stopped the commit. \`git commit --no-verify\` skips this check.\n${cure}, and commit again.\n`;
}

export async function runValidate(flags: ValidateFlags, { stdout, stderr }: Streams): Promise<number> {
  refuseConflicts(flags);
  const paths = flags.paths?.length || flags.changed ? (flags.paths ?? []) : ["."];
  const fails = (outcomes: readonly Outcome[]): boolean => {
    const { errors, warnings } = summarize(outcomes);
    return errors > 0 || (flags.strict === true && warnings > 0);
  };

  const fixes = flags.fix || flags.diff ? await planFixes(paths, flags) : undefined;
  const mended = fixes && `${plural(fixes.count, "finding")} in ${plural(fixes.changes.length, "file")}`;
  if (fixes && flags.diff) {
    const { formatDiff } = await import("../../../report/diff.js");
    stdout.write(fixes.changes.map(formatDiff).join(""));
    stderr.write(`--fix would mend ${mended}, and leave ${plural(summarize(fixes.outcomes).errors, "error")}.\n`);
    // Nothing was written, so the verdict is that of the files as they are.
    return fails(await runChecks(paths, flags)) ? EXIT.failed : EXIT.ok;
  }
  if (fixes) {
    await writeFixes(fixes.changes);
    stderr.write(`Mended ${mended}.\n`);
  }
  const found = fixes?.outcomes ?? (await runChecks(paths, flags));
  const outcomes = flags.quiet ? found.map(withoutNotes) : found;
  const { format = "pretty" } = flags;
  const isSilent = flags.quiet && format === "pretty" && outcomes.every(({ diagnostics }) => diagnostics.length === 0);
  const next = format === "pretty" && (fails(outcomes) || !flags.quiet) ? nextStep(outcomes, fails(outcomes)) : "";
  const report = isSilent ? olderLine(outcomes) : FORMATTERS[format](outcomes, styleFor(stdout)) + next;
  // The library that wraps lines takes as long to load as a check to run.
  const wraps =
    format === "pretty" && stdout.isTTY && report.split("\n").some((line) => line.length > (stdout.columns ?? 0));
  stdout.write(wraps ? (await import("../../../support/wrap.js")).fitted(report, stdout) : report);
  if (fails(outcomes)) stderr.write(stoppedCommit(flags, outcomes));
  return fails(outcomes) ? EXIT.failed : EXIT.ok;
}

import { FORMATTERS } from "../../../report/index.js";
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
  return { ...outcome, diagnostics: outcome.diagnostics.filter(({ severity }) => severity !== "note") };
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
    writeFixes(fixes.changes);
    stderr.write(`Mended ${mended}.\n`);
  }
  const found = fixes?.outcomes ?? (await runChecks(paths, flags));
  const outcomes = flags.quiet ? found.map(withoutNotes) : found;
  const { format = "pretty" } = flags;
  const isSilent = flags.quiet && format === "pretty" && outcomes.every(({ diagnostics }) => diagnostics.length === 0);
  if (!isSilent) stdout.write(FORMATTERS[format](outcomes, styleFor(stdout)));
  return fails(outcomes) ? EXIT.failed : EXIT.ok;
}

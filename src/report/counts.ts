import { plural, printable } from "../support/text.js";
import type { Outcome } from "../validate/outcome.js";
import { summarize } from "../validate/report.js";
import type { Summary } from "../validate/report-shape.js";

export const countsOf = ({ errors, warnings, notes }: Summary): string =>
  `${plural(errors, "error")}, ${plural(warnings, "warning")}, ${plural(notes, "note")}`;

/** The line that counts what `--since` left out, or nothing. */
export function olderLine(outcomes: readonly Outcome[]): string {
  const older = outcomes.flatMap((outcome) => outcome.older ?? []);
  const { errors, warnings, notes } = summarize(older);
  const count = errors + warnings + notes;
  if (!older[0] || count === 0) return "";
  const had = `${printable(older[0].revision)} already had`;
  return `Not shown: ${plural(count, "older finding")} that ${had} (${plural(errors, "error")}). A plain \`duckext validate\` lists them.\n`;
}

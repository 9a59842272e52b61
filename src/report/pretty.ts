import type { Style } from "../support/style.js";
import { inert, plural, printable } from "../support/text.js";
import { summarize } from "../validate/report.js";
import type { Outcome } from "../validate/run.js";
import { formatBlocks } from "./blocks.js";
import { countsOf, olderLine } from "./counts.js";

/** In a run over more extensions than this, the clean ones are only counted. */
const MAX_LISTED = 10;

const MAX_HEADING_PART = 100;

function heading({ name, version, stability, path, descriptorOnly }: Outcome, style: Style): string {
  const tier =
    version === undefined
      ? ""
      : ` ${printable(version.slice(0, MAX_HEADING_PART))} (${stability ?? "no stability tier"})`;
  const where = `${printable(path)}${descriptorOnly ? ", descriptor only" : ""}`;
  return `${style.bold(printable(name?.slice(0, MAX_HEADING_PART) ?? "Unnamed extension"))}${tier} ${style.dim(`in ${where}`)}\n`;
}

export function formatPretty(outcomes: readonly Outcome[], style: Style): string {
  const parts = outcomes
    .filter(({ diagnostics }) => diagnostics.length > 0 || outcomes.length <= MAX_LISTED)
    .map((outcome) => `${heading(outcome, style)}\n${formatBlocks(outcome, style)}`);
  const summary = summarize(outcomes);
  const { errors, warnings, notes, older } = summary;
  const fixable = outcomes.flatMap(({ diagnostics }) => diagnostics).filter(({ fix }) => fix).length;
  const counts =
    errors + warnings + notes === 0 ? `No ${older === undefined ? "" : "new "}findings` : countsOf(summary);
  const paint = errors > 0 ? style.red : warnings > 0 ? style.yellow : style.green;
  return `${inert(parts.join("") + olderLine(outcomes))}${paint(counts)} in ${plural(outcomes.length, "extension")}.${fixable > 0 ? ` --fix mends ${fixable}.` : ""}\n`;
}

import type { Style } from "../support/style.js";
import { inert, plural, printable } from "../support/text.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import { summarize } from "../validate/report.js";
import type { Outcome } from "../validate/run.js";
import { codeFrame } from "./frame.js";

/** In a run over more extensions than this, the clean ones are only counted. */
const MAX_LISTED = 10;

const MAX_HEADING_PART = 100;

const COLORS = { error: "red", warning: "yellow", note: "cyan" } as const;

function formatDiagnostic({ rule, severity, message, help, at, fix }: Diagnostic, style: Style): string {
  const paint = style[COLORS[severity]];
  const { line, column } = at.file.position(at.start);
  return (
    `${printable(at.file.shown)}:${line}:${column}: ${style.bold(paint(severity))} ${style.dim(`[${rule}]`)}\n` +
    `  ${printable(message)}\n${codeFrame(at, paint, style)}` +
    `  ${style.green("help:")} ${printable(help)}${fix ? style.dim(" (--fix does this)") : ""}\n\n`
  );
}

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
    .map(
      (outcome) =>
        `${heading(outcome, style)}\n${outcome.diagnostics.map((each) => formatDiagnostic(each, style)).join("")}`,
    );
  const { errors, warnings, notes } = summarize(outcomes);
  const fixable = outcomes.flatMap(({ diagnostics }) => diagnostics).filter(({ fix }) => fix).length;
  const counts =
    errors + warnings + notes === 0
      ? "No findings"
      : `${plural(errors, "error")}, ${plural(warnings, "warning")}, ${plural(notes, "note")}`;
  const paint = errors > 0 ? style.red : warnings > 0 ? style.yellow : style.green;
  return `${inert(parts.join(""))}${paint(counts)} in ${plural(outcomes.length, "extension")}.${fixable > 0 ? ` --fix mends ${fixable}.` : ""}\n`;
}

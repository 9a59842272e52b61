import { withSlashes } from "../tree/paths.js";
import type { Diagnostic } from "./diagnostics.js";
import type { Outcome } from "./outcome.js";
import type { Finding, Report, Summary } from "./report-shape.js";

export function summarize(outcomes: readonly Pick<Outcome, "diagnostics" | "older">[]): Summary {
  const summary = { errors: 0, warnings: 0, notes: 0 };
  for (const { diagnostics } of outcomes) for (const { severity } of diagnostics) summary[`${severity}s`]++;
  const older = outcomes.flatMap((outcome) => outcome.older ?? []);
  return older.length === 0
    ? summary
    : { ...summary, older: older.reduce((sum, each) => sum + each.diagnostics.length, 0) };
}

function toFinding({ rule, severity, message, help, at, fix }: Diagnostic): Finding {
  const { line, column } = at.file.position(at.start);
  return { rule, severity, message, help, file: withSlashes(at.file.shown), line, column, fixable: fix !== undefined };
}

export function toReport(outcomes: readonly Outcome[]): Report {
  const targets = outcomes.map(({ path, name, stability, diagnostics }) => ({
    path: withSlashes(path),
    name,
    stability,
    findings: diagnostics.map(toFinding),
  }));
  return { schemaVersion: 1, targets, summary: summarize(outcomes) };
}

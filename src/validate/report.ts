import type { Severity } from "../fields/problem.js";
import type { Stability } from "../fields/version.js";
import type { Diagnostic, Outcome } from "./run.js";

export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  help: string;
  file: string;
  /** Both count from 1, and a column is a code point. */
  line: number;
  column: number;
  fixable: boolean;
}

export interface Target {
  path: string;
  name: string | null;
  stability: Stability | null;
  findings: Finding[];
}

export interface Summary {
  errors: number;
  warnings: number;
  notes: number;
}

/** What `--format json` prints. */
export interface Report {
  schemaVersion: 1;
  targets: Target[];
  summary: Summary;
}

export function summarize(outcomes: readonly Outcome[]): Summary {
  const summary = { errors: 0, warnings: 0, notes: 0 };
  for (const { diagnostics } of outcomes) for (const { severity } of diagnostics) summary[`${severity}s`]++;
  return summary;
}

function toFinding({ rule, severity, message, help, at, fix }: Diagnostic): Finding {
  const { line, column } = at.file.position(at.start);
  return { rule, severity, message, help, file: at.file.shown, line, column, fixable: fix !== undefined };
}

export function toReport(outcomes: readonly Outcome[]): Report {
  const targets = outcomes.map(({ path, name, stability, diagnostics }) => ({
    path,
    name,
    stability,
    findings: diagnostics.map(toFinding),
  }));
  return { schemaVersion: 1, targets, summary: summarize(outcomes) };
}

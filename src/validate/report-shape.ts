// The library exports these, so they refer to nothing internal.

import type { Severity } from "../fields/problem.js";
import type { Stability } from "../fields/version.js";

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
  /** With `since`: how many findings were left out, as that revision already had them. */
  older?: number;
}

/** What `--format json` prints. */
export interface Report {
  schemaVersion: 1;
  targets: Target[];
  summary: Summary;
}

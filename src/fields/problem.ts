/**
 * What really happens, from which the severity follows.
 * - `blocker`: the registry's CI job fails, the build fails, or the binary cannot be installed or loaded.
 * - `invalid`: the value is wrong or silently lost, though the pipeline lets it through.
 * - `fragile`: it works, but may stop working or goes against the submission guide.
 * - `advice`: worth knowing.
 */
export type Impact = "blocker" | "invalid" | "fragile" | "advice";
export type Severity = "error" | "warning" | "note";
export type Preset = "registry" | "recommended";

export function severityOf(impact: Impact, preset: Preset = "recommended"): Severity {
  if (impact === "invalid") return preset === "registry" ? "warning" : "error";
  return impact === "blocker" ? "error" : impact === "fragile" ? "warning" : "note";
}

export const FIELD_IMPACTS = {
  "name/pattern": "blocker",
  "name/hyphen": "blocker",
  "name/reserved": "blocker",
  "name/too-long": "invalid",
  "name/taken": "invalid",
  "version/not-a-version": "invalid",
  "version/date-stamp": "fragile",
  "version/v-prefix": "fragile",
  "license/not-spdx": "invalid",
  "license/letter-case": "invalid",
  "license/deprecated": "fragile",
  "platform/unknown": "invalid",
  "platform/group": "invalid",
  "platform/separator": "invalid",
  "platform/repeated": "fragile",
  "platform/retired": "advice",
  "platform/opt-in": "advice",
  "platform/opt-in-lost": "invalid",
  "platform/all-excluded": "blocker",
  "toolchain/unknown": "invalid",
  "toolchain/separator": "invalid",
  "toolchain/repeated": "fragile",
  "toolchain/no-effect": "fragile",
  "descriptor/maintainer": "fragile",
  "descriptor/placeholder": "fragile",
  "repo/github-format": "blocker",
  "repo/github-suffix": "invalid",
  "profile/invalid-value": "blocker",
  "profile/panic-abort": "invalid",
  "profile/panic-unwind": "invalid",
  "profile/lto": "advice",
  "profile/opt-level": "advice",
  "profile/codegen-units": "advice",
  "profile/strip": "advice",
} as const satisfies Record<string, Impact>;

export type FieldRuleId = keyof typeof FIELD_IMPACTS;

/** One thing wrong with a value. */
export interface Problem {
  rule: string;
  /** Under the `recommended` preset. */
  severity: Severity;
  message: string;
  help: string;
  /** The part of the value at fault: an item of a list, or a key of a profile. */
  part?: string;
  /** The whole corrected value, when there is only one right answer. */
  replacement?: string;
}

export interface CheckResult {
  /** No problem is an error. */
  valid: boolean;
  problems: Problem[];
}

export function problem(
  rule: FieldRuleId,
  message: string,
  help: string,
  details?: Pick<Problem, "part" | "replacement">,
): Problem {
  return { rule, severity: severityOf(FIELD_IMPACTS[rule]), message, help, ...details };
}

export function checked(...problems: Problem[]): CheckResult {
  return { valid: problems.every(({ severity }) => severity !== "error"), problems };
}

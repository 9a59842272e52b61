import { type Preset, type Severity, severityOf } from "../fields/problem.js";
import type { Fault } from "./check.js";
import { isIgnored } from "./ignore-comments.js";
import { RULES } from "./rules/index.js";
import type { Config } from "./subject.js";

export interface Diagnostic extends Omit<Fault, "impact"> {
  severity: Severity;
}

/** One line of a file can raise a rule without end. */
const MAX_OF_A_RULE = 50;

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [left, right] = [a.at.file.shown, b.at.file.shown];
  return left === right ? a.at.start - b.at.start : left < right ? -1 : 1;
}

/** Gives faults their severity, and drops those that are switched off, ignored or past the limit. */
export class Diagnostics {
  private readonly kept: Diagnostic[] = [];
  private readonly tallies = new Map<string, { count: number; last: Diagnostic }>();

  constructor(
    private readonly config: Config,
    private readonly preset: Preset | undefined,
  ) {}

  add({ rule, at, message, help, impact, fix }: Fault): void {
    const severity =
      this.config.rules.get(rule) ?? severityOf(impact ?? RULES.get(rule)?.impact ?? "blocker", this.preset);
    const tally = this.tallies.get(rule + severity);
    if (tally && tally.count >= MAX_OF_A_RULE) tally.count++;
    else if (severity !== "off" && !isIgnored(rule, at)) {
      // Writing back another encoding could change bytes that we did not mean to touch.
      const last = {
        rule,
        severity,
        at,
        message,
        help,
        fix: fix?.at.file.decoded.encoding === "utf-8" ? fix : undefined,
      };
      this.kept.push(last);
      this.tallies.set(rule + severity, { count: (tally?.count ?? 0) + 1, last });
    }
  }

  inFileOrder(): Diagnostic[] {
    for (const { count, last } of this.tallies.values()) {
      const more = count - MAX_OF_A_RULE;
      if (more > 0) last.message += ` ${more} more like this ${more > 1 ? "are" : "is"} not shown.`;
    }
    return this.kept.sort(byPlace);
  }
}

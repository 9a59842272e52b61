import { type Preset, type Severity, severityOf } from "../fields/problem.js";
import { groupBy } from "../support/group-by.js";
import type { Fault } from "./check.js";
import { isIgnored } from "./ignore-comments.js";
import { RULES } from "./rules/index.js";
import type { Config } from "./subject.js";

/** A fault with its severity. */
export interface Graded extends Omit<Fault, "impact"> {
  severity: Severity;
}

export interface Diagnostic extends Graded {
  /** The message without its count of further places. */
  gist: string;
  /** How many further places in the file it stands for. */
  more: number;
}

/** One line of a file can raise a rule without end. */
const MAX_IN_A_FILE = 50;

/** `undefined` for a fault that is switched off or ignored. */
export function grade({ impact, fix, ...fault }: Fault, config: Config, preset?: Preset): Graded | undefined {
  const { rule, at } = fault;
  const severity = config.rules.get(rule) ?? severityOf(impact ?? RULES.get(rule)?.impact ?? "blocker", preset);
  if (severity === "off" || isIgnored(rule, at)) return undefined;
  // Writing back another encoding could change bytes that we did not mean to touch.
  return { ...fault, severity, fix: fix?.at.file.decoded.encoding === "utf-8" ? fix : undefined };
}

function byPlace(a: Graded, b: Graded): number {
  const [left, right] = [a.at.file.shown, b.at.file.shown];
  return left === right ? a.at.start - b.at.start : left < right ? -1 : 1;
}

function toDiagnostic(graded: Graded, cut: number): Diagnostic {
  const others = graded.others?.length ?? 0;
  const message =
    graded.message +
    (others > 0 ? ` The file has ${others} more like this.` : "") +
    (cut > 0 ? ` ${cut} more like this ${cut > 1 ? "are" : "is"} not shown.` : "");
  return { ...graded, message, gist: graded.message, more: others + cut };
}

/** In file order. Those past the limit are counted in the last one that is kept. */
export function toDiagnostics(found: readonly Graded[]): Diagnostic[] {
  const cutAfter = new Map<Graded, number>();
  for (const alike of groupBy(found, ({ rule, severity, at }) => `${rule} ${severity} ${at.file.shown}`).values()) {
    for (const [index, kept] of alike.slice(0, MAX_IN_A_FILE).entries())
      cutAfter.set(kept, index === MAX_IN_A_FILE - 1 ? alike.length - MAX_IN_A_FILE : 0);
  }
  return found
    .filter((each) => cutAfter.has(each))
    .map((each) => toDiagnostic(each, cutAfter.get(each) ?? 0))
    .sort(byPlace);
}

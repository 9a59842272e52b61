import { type CheckResult, FIELD_IMPACTS, type FieldRuleId, type Impact } from "../fields/problem.js";
import { type Place, placeOfPart } from "../tree/source-file.js";
import type { Subject } from "./subject.js";

/** Shown by `explain`, and run by the tests: `bad` must raise the rule, and `good` nothing. */
export interface Example {
  /** Lines of `file`, or `null` for a file that is missing. */
  bad: string | null;
  good: string | null;
  /** The default is `description.yml`. */
  file?: string;
  /** The project in `fixtures/projects` that the lines go into. Without it, the descriptor stands alone. */
  project?: "rust" | "c" | "cpp";
  /** Lines of other files that the example depends on. */
  given?: Record<string, string>;
  /** `bad` and `good` tell of a situation, which the tests set up. */
  described?: true;
}

export const described = (bad: string, good: string): Example => ({ bad, good, described: true });

export interface Rule {
  /** What usually happens. A single finding may carry another. */
  impact: Impact;
  summary: string;
  example: Example;
}

export interface Edit {
  at: Place;
  text: string;
}

export interface Fault<Id extends string = string> {
  rule: Id;
  at: Place;
  /** What is wrong, and what will happen. */
  message: string;
  /** What to type instead. */
  help: string;
  impact?: Impact;
  /** Later places in the same file that this one finding stands for. */
  others?: readonly Place[];
  /** The platforms that it is about, where the message ends by naming them. */
  platforms?: readonly string[];
  /** Only where there is one right answer. */
  fix?: Edit;
}

type Part = Exclude<keyof Subject, "path" | "settings">;
export type With<Needs extends Part> = Subject & Required<Pick<Subject, Needs>>;

/** Rules that share one reading of the subject. */
export interface Check {
  needs: readonly Part[];
  rules: Readonly<Record<string, Rule>>;
  run(subject: Subject): Iterable<Fault>;
}

/** `run` is called for the subjects that have every part in `needs`, and can raise only the rules listed. */
export function defineCheck<Needs extends Part, Id extends string>(check: {
  needs: readonly Needs[];
  rules: Record<Id, Rule>;
  run(subject: With<Needs>): Iterable<Fault<NoInfer<Id>>>;
}): Check {
  return check as Check;
}

/** Rules that a check in `fields/` raises, and whose impact is recorded there. */
export function fieldRules<Id extends FieldRuleId>(rules: Record<Id, Omit<Rule, "impact">>): Record<Id, Rule> {
  const complete = {} as Record<Id, Rule>;
  for (const id in rules) complete[id] = { ...rules[id], impact: FIELD_IMPACTS[id] };
  return complete;
}

/** The problems of a value, placed in its file. A test holds every field rule to be listed by some check. */
export function faultsOf(
  { problems }: CheckResult,
  at: Place,
  rewrite?: (value: string) => Edit | undefined,
): Fault<never>[] {
  return problems.map(({ rule, message, help, part, replacement }) => ({
    rule: rule as never,
    at: placeOfPart(at, part),
    message,
    help,
    fix: replacement === undefined ? undefined : rewrite?.(replacement),
  }));
}

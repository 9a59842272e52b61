import type { Overrides } from "../tree/files.js";
import type { ValidateOptions } from "./options.js";
import { checkSubject, type Outcome, outcomeOf, runRules } from "./outcome.js";
import { Baseline } from "./since/baseline.js";
import type { Subject } from "./subject.js";
import { classify, ownersOf } from "./targets/classify.js";
import { contextOf } from "./targets/context.js";
import { load } from "./targets/load.js";

export { checkSubject, type Outcome };

export async function runChecks(
  paths: readonly string[],
  options: ValidateOptions,
  overrides?: Overrides,
): Promise<Outcome[]> {
  const outcomes = new Map<string, Outcome>();
  const addRemoteFacts = options.online ? (await import("./online/gather.js")).remoteFactsAdder() : undefined;
  const context = contextOf(options, overrides);
  const findIn = async (subject: Subject) =>
    runRules(addRemoteFacts ? await addRemoteFacts(subject) : subject, options.preset);
  for (const path of options.changed ? ownersOf(paths) : paths) {
    const target = classify(path, context);
    const baseline = options.since === undefined ? undefined : new Baseline(options.since, target, context, findIn);
    for (const subject of await load(target, context)) {
      if (outcomes.has(subject.path)) continue;
      const found = await findIn(subject);
      outcomes.set(subject.path, baseline ? await baseline.judge(subject, found) : outcomeOf(subject, found));
    }
  }
  return [...outcomes.values()];
}

import type { Overrides } from "../tree/files.js";
import type { ValidateOptions } from "./options.js";
import { checkSubject, type Outcome } from "./outcome.js";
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
  for (const path of options.changed ? ownersOf(paths) : paths) {
    for (const subject of await load(classify(path, context), context)) {
      if (outcomes.has(subject.path)) continue;
      outcomes.set(
        subject.path,
        checkSubject(addRemoteFacts ? await addRemoteFacts(subject) : subject, options.preset),
      );
    }
  }
  return [...outcomes.values()];
}

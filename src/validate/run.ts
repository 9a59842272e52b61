import { type Preset, type Severity, severityOf } from "../fields/problem.js";
import { classifyExtensionVersion, type Stability } from "../fields/version.js";
import type { Overrides } from "../tree/files.js";
import type { Fault } from "./check.js";
import { isIgnored } from "./ignore-comments.js";
import type { ValidateOptions } from "./options.js";
import { CHECKS, RULES } from "./rules/index.js";
import type { Subject } from "./subject.js";
import { classify, ownersOf } from "./targets/classify.js";
import { contextOf } from "./targets/context.js";
import { load } from "./targets/load.js";

export interface Diagnostic extends Omit<Fault, "impact"> {
  severity: Severity;
}

/** What was found in one extension, with the source still attached. */
export interface Outcome {
  path: string;
  name: string | null;
  version: string | undefined;
  stability: Stability | null;
  /** There was no project to check the descriptor against. */
  descriptorOnly: boolean;
  diagnostics: Diagnostic[];
}

function inFileOrder(a: Diagnostic, b: Diagnostic): number {
  const [left, right] = [a.at.file.shown, b.at.file.shown];
  return left === right ? a.at.start - b.at.start : left < right ? -1 : 1;
}

export function checkSubject(subject: Subject, preset?: Preset): Outcome {
  const diagnostics: Diagnostic[] = [];
  for (const { needs, run } of CHECKS) {
    if (needs.some((part) => subject[part] === undefined)) continue;
    for (const { rule, at, message, help, impact, fix } of run(subject)) {
      const severity =
        subject.settings.config.rules.get(rule) ?? severityOf(impact ?? RULES.get(rule)?.impact ?? "blocker", preset);
      if (severity === "off" || isIgnored(rule, at)) continue;
      // Writing back another encoding could change bytes that we did not mean to touch.
      diagnostics.push({
        rule,
        severity,
        at,
        message,
        help,
        fix: fix?.at.file.decoded.encoding === "utf-8" ? fix : undefined,
      });
    }
  }
  const { path, descriptor, project, binary } = subject;
  const version = descriptor?.text("extension", "version") ?? binary?.version;
  return {
    path,
    name: descriptor?.text("extension", "name") ?? project?.name ?? binary?.name ?? null,
    version,
    stability: version === undefined ? null : classifyExtensionVersion(version),
    descriptorOnly: !project && !binary,
    diagnostics: diagnostics.sort(inFileOrder),
  };
}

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

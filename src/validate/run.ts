import { type Preset, type Severity, severityOf } from "../fields/problem.js";
import { classifyExtensionVersion, type Stability } from "../fields/version.js";
import { DESCRIPTOR_NAME } from "../project/descriptor.js";
import type { Overrides } from "../tree/files.js";
import { childOf } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Check, Fault } from "./check.js";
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
  hasProject: boolean;
  /** The file that stands for the extension, where a report can point only at files. */
  mainFile: SourceFile | undefined;
  diagnostics: Diagnostic[];
}

function inFileOrder(a: Diagnostic, b: Diagnostic): number {
  const [left, right] = [a.at.file.shown, b.at.file.shown];
  return left === right ? a.at.start - b.at.start : left < right ? -1 : 1;
}

/** One line of a file can raise a rule without end. */
const MAX_FINDINGS_OF_A_RULE = 50;

function diagnose({ run }: Check, subject: Subject, preset: Preset | undefined): Diagnostic[] {
  const kinds = new Map<string, { kept: Diagnostic[]; more: number }>();
  const found: Diagnostic[] = [];
  for (const { impact, fix, ...fault } of run(subject)) {
    const { rule, at } = fault;
    const severity =
      subject.settings.config.rules.get(rule) ?? severityOf(impact ?? RULES.get(rule)?.impact ?? "blocker", preset);
    if (severity === "off") continue;
    const kind = kinds.get(rule + severity) ?? { kept: [], more: 0 };
    kinds.set(rule + severity, kind);
    if (kind.kept.length === MAX_FINDINGS_OF_A_RULE) kind.more++;
    else if (!isIgnored(rule, at)) {
      // Writing back another encoding could change bytes that we did not mean to touch.
      const diagnostic = { ...fault, severity, fix: fix?.at.file.decoded.encoding === "utf-8" ? fix : undefined };
      kind.kept.push(diagnostic);
      found.push(diagnostic);
    }
  }
  for (const { kept, more } of kinds.values()) {
    const last = kept.at(-1);
    if (last && more > 0) last.message += ` ${more} more like this ${more > 1 ? "are" : "is"} not shown.`;
  }
  return found;
}

export function checkSubject(subject: Subject, preset?: Preset): Outcome {
  const diagnostics: Diagnostic[] = [];
  for (const check of CHECKS) {
    if (check.needs.every((part) => subject[part] !== undefined)) diagnostics.push(...diagnose(check, subject, preset));
  }
  const { path, entry, descriptor, project, binary } = subject;
  const version = descriptor?.text("extension", "version") ?? binary?.version;
  return {
    path,
    name: descriptor?.text("extension", "name") ?? project?.name ?? binary?.name ?? null,
    version,
    stability: version === undefined ? null : classifyExtensionVersion(version),
    descriptorOnly: !project && !binary,
    hasProject: project !== undefined,
    mainFile: descriptor?.file ?? project?.files.opened[0] ?? entry?.files.named(childOf(entry.dir, DESCRIPTOR_NAME)),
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

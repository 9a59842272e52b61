import type { Preset } from "../fields/problem.js";
import { classifyExtensionVersion, type Stability } from "../fields/version.js";
import { DESCRIPTOR_NAME } from "../project/descriptor.js";
import { onceEach } from "../support/once.js";
import { childOf } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Check } from "./check.js";
import { type Diagnostic, type Graded, grade, toDiagnostics } from "./diagnostics.js";
import { CHECKS } from "./rules/index.js";
import type { Subject } from "./subject.js";

/** What was found in one extension, with the source still attached. */
export interface Outcome {
  path: string;
  name: string | null;
  version: string | undefined;
  stability: Stability | null;
  /** The release that it was judged for. */
  duckdb: string;
  descriptorFile: SourceFile | undefined;
  /** There was no project to check the descriptor against. */
  descriptorOnly: boolean;
  hasProject: boolean;
  /** The file that stands for the extension, where a report can point only at files. */
  mainFile: SourceFile | undefined;
  diagnostics: Diagnostic[];
  /** With `--since`: the findings that the revision already had, which `diagnostics` leaves out. */
  older?: { revision: string; diagnostics: Diagnostic[] };
}

/** A registry's subjects are all of one shape, and need few. */
const checksNeeding = onceEach((parts: string) =>
  CHECKS.filter(({ needs }) => needs.every((part) => parts.split(",").includes(part))),
);

const checksFor = (subject: Subject): readonly Check[] =>
  checksNeeding(
    Object.keys(subject)
      .filter((part) => subject[part as keyof Subject] !== undefined)
      .join(),
  );

export function runRules(subject: Subject, preset?: Preset): Graded[] {
  const found: Graded[] = [];
  for (const { run } of checksFor(subject)) {
    for (const fault of run(subject)) {
      const graded = grade(fault, subject.settings.config, preset);
      if (graded) found.push(graded);
    }
  }
  return found;
}

export const checkSubject = (subject: Subject, preset?: Preset): Outcome =>
  outcomeOf(subject, runRules(subject, preset));

export function outcomeOf(subject: Subject, found: readonly Graded[]): Outcome {
  const { path, entry, descriptor, project, binary, settings } = subject;
  const version = descriptor?.text("extension", "version") ?? binary?.version;
  return {
    path,
    name: descriptor?.text("extension", "name") ?? project?.name ?? binary?.name ?? null,
    version,
    duckdb: settings.duckdb,
    descriptorFile: descriptor?.file,
    stability: version === undefined ? null : classifyExtensionVersion(version),
    descriptorOnly: !project && !binary,
    hasProject: project !== undefined,
    mainFile: descriptor?.file ?? project?.files.opened[0] ?? entry?.files.named(childOf(entry.dir, DESCRIPTOR_NAME)),
    diagnostics: toDiagnostics(found),
  };
}

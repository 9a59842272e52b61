import type { Preset } from "../fields/problem.js";
import { DESCRIPTOR_NAME, Descriptor } from "../project/descriptor.js";
import { Project } from "../project/project.js";
import { Files, type Overrides } from "../tree/files.js";
import { memoryTree } from "../tree/listed.js";
import { childOf } from "../tree/paths.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import { fixInMemory } from "../validate/fix-in-memory.js";
import { checkSubject, type Outcome } from "../validate/outcome.js";
import { toReport } from "../validate/report.js";
import type { Finding } from "../validate/report-shape.js";
import { NO_CONFIG } from "../validate/subject.js";
import { NEED_THE_MAKEFILE, PASTED_NAMES, type PastedName, runsOnPasted } from "./reach.js";

/** A few files of a project, and the flags to check them with. A blank build file was not given. */
export interface Pasted {
  texts: Record<PastedName, string>;
  duckdb: string;
  preset: Preset;
}

export interface PastedFinding extends Finding {
  file: PastedName;
  /** Offsets into the pasted text. */
  start: number;
  end: number;
}

/** Whatever was not pasted may well exist. */
class PastedProject extends Project {
  override isOutOfSight(path: string): boolean {
    return !this.files.has(path);
  }
}

function treeOf({ texts }: Pasted, buildDirectory = "") {
  const given = PASTED_NAMES.filter((name) => name === DESCRIPTOR_NAME || texts[name].trim() !== "");
  const pathOf = (name: string): string => (name === DESCRIPTOR_NAME ? name : childOf(buildDirectory, name));
  return { given, tree: memoryTree(given.map((name) => ({ path: pathOf(name), content: texts[name] }))) };
}

const pastedName = (shown: string): PastedName | undefined =>
  PASTED_NAMES.find((name) => name === shown.split(/[\\/]/).at(-1));

function outcomeOf(pasted: Pasted, overrides?: Overrides): Outcome {
  const root = new Files(treeOf(pasted).tree, "", overrides);
  const descriptor = new Descriptor(root.get(DESCRIPTOR_NAME) ?? root.named(DESCRIPTOR_NAME));
  const { given, tree } = treeOf(pasted, descriptor.buildDirectory);
  const project = given.length > 1 ? new PastedProject(new Files(tree, "", overrides), descriptor) : undefined;
  const settings = { duckdb: pasted.duckdb, config: NO_CONFIG, takenNames: undefined };
  const outcome = checkSubject({ path: DESCRIPTOR_NAME, settings, descriptor, project }, pasted.preset);
  if (!project) return outcome;
  const isSound = ({ rule, at }: Diagnostic): boolean =>
    runsOnPasted(rule) &&
    (given.includes("Makefile") || !NEED_THE_MAKEFILE.includes(rule)) &&
    given.some((name) => name === pastedName(at.file.shown));
  return { ...outcome, diagnostics: outcome.diagnostics.filter(isSound) };
}

/** A descriptor alone gets what `duckext validate description.yml` finds. With build files, more rules run. */
export function checkPasted(pasted: Pasted): PastedFinding[] {
  const outcome = outcomeOf(pasted);
  const findings = toReport([outcome]).targets.flatMap((target) => target.findings);
  return outcome.diagnostics.map(({ at }, index) => {
    const mark = at.file.decoded.bom ? 1 : 0;
    const file = pastedName(at.file.shown) ?? DESCRIPTOR_NAME;
    return { ...(findings[index] as Finding), file, start: at.start + mark, end: at.end + mark };
  });
}

/** The texts as `--fix` would leave them. */
export async function fixPasted(pasted: Pasted): Promise<{ texts: Pasted["texts"]; count: number }> {
  const { changes, count } = await fixInMemory((overrides) => [outcomeOf(pasted, overrides)]);
  const fixed = changes.map(({ path, after }) => [pastedName(path), after]);
  return { texts: { ...pasted.texts, ...Object.fromEntries(fixed) }, count };
}

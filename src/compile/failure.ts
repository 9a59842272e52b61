import { withCure } from "./cures.js";
import { readDiagnostics } from "./diagnostics.js";
import { BuildFailed, type CompilerError, Inconclusive } from "./job.js";
import { lackBehind, lackInSilence, type Scene } from "./lacks.js";

const MAX_CURES = 8;

const placeOf = ({ file, line }: CompilerError): string => [file, line].filter(Boolean).join(":");

/** Each cure once, at the first error that it mends. */
function listCures(errors: readonly CompilerError[]): string[] {
  const firsts = errors.filter(({ cure }, at) => cure && errors.findIndex((other) => other.cure === cure) === at);
  return firsts.slice(0, MAX_CURES).map((error) => [placeOf(error), error.cure].filter(Boolean).join(": "));
}

export interface FailedStep {
  summary: string;
  messages: string;
  help?: string;
  /** Other folders than the project's that a printed path may start from. */
  bases?: readonly string[];
}

/** Reads what a failed step printed, and tells the project's faults from this machine's lacks. */
export function buildFailure(scene: Scene, { summary, messages, help, bases }: FailedStep): BuildFailed {
  const diagnostics = readDiagnostics(messages, scene.project.root, bases);
  const lacks = diagnostics.map((each) => lackBehind(each, messages, scene));
  // Later errors often follow from a lack, but not a compiler's in another file.
  const excused = new Set(diagnostics.filter((_, at) => lacks[at]).map(({ file }) => file));
  const own = lacks[0] ? diagnostics.filter(({ file, column }) => column && !excused.has(file)) : diagnostics;
  const errors = [...new Set([...own, ...diagnostics])].map((each) =>
    withCure(each, { ...scene, flavour: scene.project.flavour }),
  );
  const lack = own.length > 0 ? undefined : (lacks[0] ?? lackInSilence(messages, scene));
  if (lack) return new Inconclusive(`${lack.reason}\n${summary}`, lack.help, errors);
  return new BuildFailed(summary, [help, ...listCures(errors)].filter(Boolean).join("\n") || undefined, errors);
}

import { basename } from "node:path";
import { withCure } from "./cures.js";
import { type Diagnostic, readDiagnostics } from "./diagnostics.js";
import type { Gap, Scene } from "./gaps/gap.js";
import { gapsOf } from "./gaps/index.js";
import { statedLack } from "./gaps/stated.js";
import { BuildFailed, type CompilerError, Inconclusive, NeedsPorts } from "./job.js";

const MAX_CURES = 8;
const LAST_LINES = 20;
/** What Ninja and make say around a step's own words. */
const OF_THE_BUILD_TOOL = /^(?:\s*$|\[[ \d/%]+\]|ninja: |g?make(?:\[\d+\])?: (?:\*\*\*|Target |Leaving))/;

const placeOf = ({ file, line }: CompilerError): string => [file, line].filter(Boolean).join(":");

/** Each cure once, at the first error that it mends. */
function listCures(errors: readonly CompilerError[]): string[] {
  const firsts = errors.filter(({ cure }, at) => cure && errors.findIndex((other) => other.cure === cure) === at);
  return firsts.slice(0, MAX_CURES).map((error) => [placeOf(error), error.cure].filter(Boolean).join(": "));
}

/** For a step that failed in no form that we know, such as a generator of the project's own. */
function lastWords(messages: string, summary: string): Diagnostic {
  const lines = messages.split(/\r?\n/).filter((line) => !OF_THE_BUILD_TOOL.test(line));
  return { kind: "step", message: lines.at(-1)?.trim() ?? summary, text: lines.slice(-LAST_LINES).join("\n") };
}

/** The compiler's own place for an error inside a system header tells the author nothing. */
function pointerTo({ file, line, message, kind, text }: Diagnostic): string {
  // rustc gives the place on a second line.
  const isMoved = kind === "code" && file && !file.endsWith(".rs") && !text.split("\n", 1)[0]?.includes(basename(file));
  return isMoved ? `\n${file}:${line} led to the first error: ${message}` : "";
}

export interface FailedStep {
  summary: string;
  messages: string;
  help?: string;
  /** Other folders than the project's that a printed path may start from. */
  bases?: readonly string[];
}

/** Reads what a failed step printed. It is the project's fault, unless a gap of this build explains it. */
export function buildFailure(scene: Scene, { summary, messages, help, bases }: FailedStep): BuildFailed {
  const gaps = gapsOf(scene);
  const read = readDiagnostics(messages, scene.project.root, bases);
  const diagnostics = read.length > 0 ? read : [lastWords(messages, summary)];
  const lackBehind = (error: Diagnostic): Omit<Gap, "explains"> | undefined => {
    const [gap, stated] = [gaps.find((each) => each.explains(error)), statedLack(error, messages)];
    // A tool such as cargo knows best why it stopped.
    return error.kind === "step" ? (stated ?? gap) : (gap ?? stated);
  };
  const [first] = diagnostics;
  const lack = first && lackBehind(first);
  // Later errors often follow from a lack, but not a compiler's in another file.
  const excused = new Set(lack ? diagnostics.filter(lackBehind).map(({ file }) => file) : []);
  const own = diagnostics.filter(({ kind, file }) => !lack || (/^(?:code|header)$/.test(kind) && !excused.has(file)));
  const setting = { ...scene, flavour: scene.project.flavour };
  const errors = [...new Set([...own, ...diagnostics])].map((each) => withCure(each, setting));
  if (lack && !own[0]) {
    // A typing error beside a port's name must not start an install of many minutes.
    const Failure = lack.isOfPorts && first.kind !== "code" ? NeedsPorts : Inconclusive;
    return new Failure(`${lack.reason}\n${summary}`, lack.help, errors);
  }
  const cures = [help, ...listCures(errors)].filter(Boolean).join("\n");
  return new BuildFailed(summary + (own[0] ? pointerTo(own[0]) : ""), cures || undefined, errors);
}

import { cureFor } from "../ecosystem/breaks/index.js";
import { quote } from "../support/text.js";
import { systemOf } from "./cross/targets.js";
import { type Diagnostic, readDiagnostics } from "./diagnostics.js";
import { isForeignHeader, missingHeader } from "./foreign.js";
import { BuildFailed, type CompilerError, Inconclusive } from "./job.js";
import { lackBehind, lackInSilence, type Scene } from "./lacks.js";

const MAX_CURES = 8;

/** The faults that most often show on one platform alone. */
const PORTABILITY_CURES: [RegExp, string][] = [
  [
    /expected (?:raw pointer )?`\*(?:const|mut) [iu]8`.*found (?:raw pointer )?`\*(?:const|mut) [iu]8`/s,
    "Write std::ffi::c_char, which is u8 on ARM Linux and i8 elsewhere.",
  ],
  [
    /could not find `(?:unix|windows)` in `os`/,
    "Put it under #[cfg(unix)] or #[cfg(windows)], with a way for the other.",
  ],
  [
    /only meant to be used on x86|\b\w+intrin\.h|'__m(?:128|256)|is_x86_feature_detected|unsupported option '-m/,
    "Use x86 intrinsics and flags only on x86, with plain code for other processors.",
  ],
  [
    /\b(?:Create|Remove)Directory[AW]\b|\b(?:Move|Delete)File[AW]\b/,
    "windows.h defines that name as a macro. #undef it after the #include.",
  ],
  [
    /did you forget to '#include (<\w+>)'/,
    "Add #include $1. Some standard libraries bring it in by the way, and others do not.",
  ],
  [/is not in any export set/, 'Add that target to install(TARGETS ... EXPORT "${DUCKDB_EXPORT_SET}").'],
];

function cureOf({ message, text }: Diagnostic, { project, release, target }: Scene): string | undefined {
  const header = missingHeader(message);
  const known = project.flavour === "cpp" ? cureFor(text, release) : undefined;
  if (known) return known;
  if (header && isForeignHeader(header, systemOf(target)))
    return `This platform has no ${quote(header)}. Include it under an #if, with another way for this one.`;
  for (const [pattern, cure] of PORTABILITY_CURES) {
    const match = pattern.exec(text.replace(/\n {2}(?=\w)/g, " "));
    if (match) return cure.replace("$1", () => match[1] ?? "");
  }
  return undefined;
}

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
  const errors = diagnostics.map((each): CompilerError => {
    const { text, ...error } = each;
    return { ...error, cure: cureOf(each, scene) };
  });
  // Later errors often follow from the first, so the first decides.
  const [first] = diagnostics;
  const lack = first ? lackBehind(first, messages, scene) : lackInSilence(messages, scene);
  if (lack) return new Inconclusive(`${lack.reason}\n${summary}`, lack.help, errors);
  return new BuildFailed(summary, [help, ...listCures(errors)].filter(Boolean).join("\n") || undefined, errors);
}

import { cureFor } from "../ecosystem/breaks/index.js";
import { quote } from "../support/text.js";
import { systemOf } from "./cross/targets.js";
import { type Diagnostic, readDiagnostics } from "./diagnostics.js";
import { isForeignHeader, missingHeader } from "./foreign.js";
import { BuildFailed, type CompilerError, Inconclusive } from "./job.js";
import { lackBehind, lackInSilence, NO_IMPLICIT_MOVE, type Scene } from "./lacks.js";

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
  [NO_IMPLICIT_MOVE, "Write `return std::move(...)`, as the registry's MinGW is too old to move it by itself."],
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
  const lacks = diagnostics.map((each) => lackBehind(each, messages, scene));
  // Later errors often follow from a lack, but not a compiler's in another file.
  const excused = new Set(diagnostics.filter((_, at) => lacks[at]).map(({ file }) => file));
  const own = lacks[0] ? diagnostics.filter(({ file, column }) => column && !excused.has(file)) : diagnostics;
  const errors = [...new Set([...own, ...diagnostics])].map((each): CompilerError => {
    const { text, ...error } = each;
    return { ...error, cure: cureOf(each, scene) };
  });
  const lack = own.length > 0 ? undefined : (lacks[0] ?? lackInSilence(messages, scene));
  if (lack) return new Inconclusive(`${lack.reason}\n${summary}`, lack.help, errors);
  return new BuildFailed(summary, [help, ...listCures(errors)].filter(Boolean).join("\n") || undefined, errors);
}

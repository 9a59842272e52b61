import { cureFor } from "../ecosystem/breaks/index.js";
import type { Flavour } from "../project/project.js";
import { quote } from "../support/text.js";
import { systemOf, type Target } from "./cross/targets.js";
import type { Diagnostic } from "./diagnostics.js";
import { isForeignHeader, missingHeader } from "./foreign.js";
import type { CompilerError } from "./job.js";

/** What was being built when an error came. */
export interface Setting {
  flavour: Flavour;
  release: string;
  /** `undefined` for this machine. */
  target: Target | undefined;
}

/** GCC before 13 wants `std::move` in such a return. Of the registry's compilers, only MinGW is that old. */
export const NO_IMPLICIT_MOVE =
  /(?:could not convert '\w+' from|use of deleted function) '[\w:]*unique_ptr<.*\n.*\| .*\breturn \w+;/;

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
  [/error C2131:/, "MSVC has no arrays of variable length. Use std::vector, or allocate the memory."],
  [/error C7555:/, "MSVC takes designated initialisers only from C++20. Set the members one by one."],
  [/error C2589: '\('/, "windows.h defines min and max as macros. Define NOMINMAX before the #include."],
  [/is not in any export set/, 'Add that target to install(TARGETS ... EXPORT "${DUCKDB_EXPORT_SET}").'],
];

function cureOf({ message, text }: Diagnostic, { flavour, release, target }: Setting): string | undefined {
  const header = missingHeader(message);
  const known = flavour === "cpp" ? cureFor(text, release) : undefined;
  if (known) return known;
  if (header && isForeignHeader(header, systemOf(target)))
    return `This platform has no ${quote(header)}. Include it under an #if, with another way for this one.`;
  for (const [pattern, cure] of PORTABILITY_CURES) {
    const match = pattern.exec(text.replace(/\n {2}(?=\w)/g, " "));
    if (match) return cure.replace("$1", () => match[1] ?? "");
  }
  return undefined;
}

/** An error as it is reported. */
export function withCure(diagnostic: Diagnostic, setting: Setting): CompilerError {
  const { file, line, column, message } = diagnostic;
  return { file, line, column, message, cure: cureOf(diagnostic, setting) };
}

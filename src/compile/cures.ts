import { hostPlatform } from "../binary/platform.js";
import { cureFor } from "../ecosystem/breaks/index.js";
import { hasTrait } from "../ecosystem/traits.js";
import { C_GAPS, type Gap, HEADER_GAPS } from "../ecosystem/unportable.js";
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
  [
    /'(?:mem|str)(?:c|l|m|n|set)\w*' is not a member of 'std'/,
    "Add #include <cstring>. Some standard libraries bring it in by the way, and others do not.",
  ],
  [NO_IMPLICIT_MOVE, "Write `return std::move(...)`, as the registry's MinGW is too old to move it by itself."],
  [/error C2131:/, "MSVC has no arrays of variable length. Use std::vector, or allocate the memory."],
  [/error C7555:/, "MSVC takes designated initialisers only from C++20. Set the members one by one."],
  [/error C2589: '\('/, "windows.h defines min and max as macros. Define NOMINMAX before the #include."],
  [/is not in any export set/, 'Add that target to install(TARGETS ... EXPORT "${DUCKDB_EXPORT_SET}").'],
];

/** The name that a compiler finds undeclared, or a linker undefined. Apple's and MSVC's linkers put signs before it. */
const UNKNOWN_NAME =
  /(?:undefined (?:reference to [`']|symbol: _?)|unresolved external symbol |undeclared (?:identifier|function) '|implicit declaration of function ')(?:_?_imp_)?(\w+)|'(\w+)'(?: was not declared|: (?:identifier not found|undeclared identifier))/;

/** Functions of Windows that are not in the libraries that every program is linked to. */
const WINDOWS_LIBRARIES: readonly [RegExp, string][] = [
  [
    /^(?:WSA\w+|(?:close|ioctl)?socket|connect|send|recv|select|(?:hton|ntoh)[sl]|(?:get|free)addrinfo|inet_\w+)$/,
    "ws2_32",
  ],
  [/^BCrypt/, "bcrypt"],
  [/^Cert[A-Z]/, "crypt32"],
  [/^GetUserProfileDirectory/, "userenv"],
  [/^Nt[A-Z]/, "ntdll"],
];

/** What the validator's tables say of a header or a function on this platform. */
function cureOfGap(gaps: readonly Gap[], name: string, platform: string): string | undefined {
  for (const { on, names, guard } of gaps) {
    const [listed, instead] =
      names
        .split(/\s+/)
        .map((item) => item.split("="))
        .find(([each]) => each === name) ?? [];
    if (!listed || !hasTrait(platform, on)) continue;
    const other = instead ? `use ${quote(instead)} here` : "find another way for this one";
    return `This platform has no ${quote(name)}. Put it under ${quote(guard)}, and ${other}.`;
  }
  return undefined;
}

function cureOfName(message: string, target: Target | undefined): string | undefined {
  const platform = target?.platform ?? hostPlatform();
  const anotherWay = (name: string): string =>
    `This platform has no ${quote(name)}. Put it under an #if, with another way for this one.`;
  const header = missingHeader(message);
  if (header)
    return (
      cureOfGap(HEADER_GAPS, header, platform) ??
      (isForeignHeader(header, systemOf(target)) ? anotherWay(header) : undefined)
    );
  const name = UNKNOWN_NAME.exec(message)?.slice(1).find(Boolean);
  if (!name) return undefined;
  const library =
    /undefined|unresolved/.test(message) && WINDOWS_LIBRARIES.find(([pattern]) => pattern.test(name))?.[1];
  if (library && systemOf(target) === "windows") return `Add ${library} to target_link_libraries, under if(WIN32).`;
  return cureOfGap(C_GAPS, name, platform);
}

function cureOf({ kind, message, text }: Diagnostic, { flavour, release, target }: Setting): string | undefined {
  const known = (flavour === "cpp" && cureFor(text, release)) || cureOfName(message, target);
  if (known) return known;
  for (const [pattern, cure] of PORTABILITY_CURES) {
    // CMake wraps its messages.
    const match = pattern.exec(kind === "configure" ? text.replace(/\s+/g, " ") : text);
    if (match) return cure.replace("$1", () => match[1] ?? "");
  }
  return undefined;
}

/** An error as it is reported. */
export function withCure(diagnostic: Diagnostic, setting: Setting): CompilerError {
  const { file, line, column, message } = diagnostic;
  return { file, line, column, message, cure: cureOf(diagnostic, setting) };
}

import type { Traits } from "../../../ecosystem/traits.js";
import { GCC_WARNING_FLAG, UNIX_LIBRARY, X86_FLAG } from "../../../ecosystem/unportable.js";
import {
  type CmakeCall,
  type CmakeScript,
  callsOf,
  hasArgument,
  originOf,
  sureArguments,
} from "../../../formats/cmake/script.js";
import { UNKNOWN } from "../../../formats/unknown.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { vcpkgManifestOf } from "../../../project/vcpkg.js";
import { quote } from "../../../support/text.js";
import { placeOfPart } from "../../../tree/source-file.js";
import { defineCheck, type Fault } from "../../check.js";
import { onPlatforms } from "./platforms.js";

type Id = `portability/${"gcc-flag" | "cpu-flag" | "dynamic-runtime"}`;

const FLAGS_VARIABLE = /^CMAKE_(C|CXX)_FLAGS(?:_RELEASE)?$/;

function setsCompilerFlags(call: CmakeCall, build: PlatformBuild): boolean {
  const { name, args } = call;
  if (name === "set" || name === "string") {
    const language = FLAGS_VARIABLE.exec(args[name === "set" ? 0 : 1]?.text ?? "")?.[1];
    return language !== undefined && build.units().some(({ file }) => file.path.endsWith(".c") === (language === "C"));
  }
  if (name.startsWith("set_")) return hasArgument(call, "COMPILE_FLAGS") || hasArgument(call, "COMPILE_OPTIONS");
  return /^(?:add|target)_compile_options$|^add_definitions$/.test(name) && args[1]?.text !== "INTERFACE";
}

const links = ({ name }: CmakeCall): boolean => name.endsWith("link_libraries");

const setsRuntime = ({ name, args }: CmakeCall): boolean =>
  name.startsWith("set") && args.some(({ text }) => text.endsWith("MSVC_RUNTIME_LIBRARY"));

interface BadWord {
  rule: Id;
  on: Traits;
  word: RegExp;
  takenBy(call: CmakeCall, build: PlatformBuild): boolean;
  outcome: string;
  help: string;
  likely?: true;
}

const UNDER_NOT_MSVC = "Put it under `if(NOT MSVC)`.";
const DYNAMIC_RUNTIME = {
  rule: "portability/dynamic-runtime",
  on: "msvc",
  outcome: "asks for the dynamic C runtime, while DuckDB and vcpkg use the static one, so linking is likely to fail",
  help: "Remove it, and leave the runtime to DuckDB's build.",
} as const;

const BAD_WORDS: readonly BadWord[] = [
  {
    rule: "portability/gcc-flag",
    on: "msvc",
    word: GCC_WARNING_FLAG,
    takenBy: setsCompilerFlags,
    outcome: "reaches MSVC, which refuses it (D8021), so the build fails",
    help: UNDER_NOT_MSVC,
  },
  {
    rule: "portability/gcc-flag",
    on: "msvc",
    word: UNIX_LIBRARY,
    takenBy: links,
    outcome: "is a library that MSVC lacks, so linking is likely to fail",
    help: UNDER_NOT_MSVC,
    likely: true,
  },
  {
    rule: "portability/cpu-flag",
    on: "linux_arm64 linux_arm64_musl osx_arm64 wasm",
    word: X86_FLAG,
    takenBy: setsCompilerFlags,
    outcome: "is for x86 alone, so the build fails",
    help: 'Put it under `if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")`.',
  },
  {
    rule: "portability/cpu-flag",
    on: "linux osx mingw",
    word: /^-march=native$/,
    takenBy: setsCompilerFlags,
    outcome: "builds for the runner's own processor, so the extension may crash for users",
    help: "Remove it, or put it behind an option that is off.",
    likely: true,
  },
  { ...DYNAMIC_RUNTIME, word: /^[-/]MDd?$/, takenBy: setsCompilerFlags },
  { ...DYNAMIC_RUNTIME, word: /^MultiThreaded.*DLL$/, takenBy: setsRuntime },
];

function* wordFaults(
  build: PlatformBuild,
  { rule, word, takenBy, outcome, help, likely }: BadWord,
): Generator<Fault<Id>> {
  const cmake = build.cmake();
  if (!cmake) return;
  const targets = new Set(callsOf(cmake, "add_library").map(({ args }) => args[0]?.text));
  for (const call of cmake.commands.filter((each) => takenBy(each, build))) {
    // A runtime's name mostly has a generator expression in its middle.
    for (const argument of takenBy === setsRuntime && !call.maybe ? call.args : sureArguments(call)) {
      const found = argument.text.split(/[\s;]+/).find((each) => word.test(each) && !targets.has(each));
      if (found === undefined) continue;
      const shown = found.replace(new RegExp(`${UNKNOWN}.*>`), "");
      const at = placeOfPart(originOf(cmake, argument), found);
      yield { rule, at, message: `${quote(shown)} ${outcome}`, help, impact: likely && "fragile" };
      break;
    }
  }
}

const wordsOf = ({ commands }: CmakeScript): string[] =>
  commands
    .flatMap(({ args }) => args.map(({ text }) => text))
    .join(" ")
    .split(/[\s;]+/);

const inCmake = (bad: string, good: string) => ({ project: "cpp", file: "CMakeLists.txt", bad, good }) as const;

export const cmakeFlags = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/gcc-flag": {
      impact: "blocker",
      summary:
        "A warning flag of GCC reaches MSVC, which refuses it. A Unix library such as `m` or `pthread` is a warning.",
      example: inCmake("add_compile_options(-Wextra)", "if(NOT MSVC)\n  add_compile_options(-Wextra)\nendif()"),
    },
    "portability/cpu-flag": {
      impact: "blocker",
      summary: "A flag for x86 reaches the compiler for arm64 or WebAssembly. `-march=native` is a warning.",
      example: inCmake(
        "add_compile_options(-mavx2)",
        'if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")\n  add_compile_options(-mavx2)\nendif()',
      ),
    },
    "portability/dynamic-runtime": {
      impact: "fragile",
      summary:
        "CMake forces MSVC's dynamic runtime, which does not link with the static one of DuckDB and of vcpkg's ports.",
      example: inCmake(
        "set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreadedDLL)",
        "set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreaded)",
      ),
    },
  },
  *run(subject) {
    const { project } = subject;
    const cmake = project.cmake();
    if (!cmake) return;
    const words = wordsOf(cmake);
    for (const bad of BAD_WORDS) {
      if (!words.some((each) => bad.word.test(each))) continue;
      // A C API extension links neither to DuckDB nor, without ports, to anything else.
      if (bad.rule === DYNAMIC_RUNTIME.rule && project.flavour !== "cpp" && !vcpkgManifestOf(project)?.ports.length)
        continue;
      yield* onPlatforms(subject, bad.on, (build) => wordFaults(build, bad));
    }
  },
});

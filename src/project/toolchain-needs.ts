import { type CmakeCall, callsOf, hasArgument, sureArguments } from "../formats/cmake/script.js";
import { buildOn } from "./build/platform-build.js";
import type { Project } from "./project.js";

export interface ToolchainNeed {
  toolchain: string;
  /** What in the build asks for it. */
  reason: string;
  /** The start of the names of the platforms whose runners lack it. */
  lackingOn: string;
  /** Nothing suggests that the build can do without it, or gets it another way. */
  certain: boolean;
}

const PACKAGES = new Map([
  ["OpenMP", { toolchain: "omp", lackingOn: "osx" }],
  ["BISON", { toolchain: "parser_tools", lackingOn: "" }],
  ["FLEX", { toolchain: "parser_tools", lackingOn: "" }],
  ["ODBC", { toolchain: "unixodbc", lackingOn: "osx" }],
]);

const RUNS_A_PROGRAM = ["add_custom_command", "add_custom_target", "externalproject_add"];

const LIBOMP = /libomp\b|^-lomp$|-fopenmp\b/;

/** On macOS, where the compiler comes without it. A search for it may come to nothing. */
function usesLibomp(project: Project): boolean {
  const namesIt = (call: CmakeCall, args = call.args): boolean =>
    /^(?:target_|add_|include_|link_|set$)/.test(call.name) &&
    args.some(({ text }) => LIBOMP.test(text) || (text === "omp" && call.name === "target_link_libraries"));
  const cmake = project.cmake();
  const includes = cmake
    ? project.code().flatMap((code) => code.search("<omp.h>", /<omp\.h>/g).map(({ at }) => ({ code, at })))
    : [];
  if (includes.length === 0 && !cmake?.commands.some((call) => namesIt(call))) return false;
  const build = buildOn(project, "osx_arm64");
  return (
    includes.some(({ code, at }) => build.compiles(code, at.start) === "yes") ||
    (build.cmake()?.commands.some((call) => namesIt(call, sureArguments(call))) ?? false)
  );
}

/** The toolchains that the registry must install for the build. */
export function toolchainNeeds(project: Project): ToolchainNeed[] {
  const { makefile } = project;
  const cmake = project.cmake();
  const buildText = `${makefile?.file.text}\n${cmake?.file.text}`.replace(/#.*/g, "");
  const needs = new Map<string, ToolchainNeed>();
  const need = (found: ToolchainNeed): void => {
    const known = needs.get(found.toolchain);
    if (!known || (found.certain && !known.certain)) needs.set(found.toolchain, found);
  };

  const installsRust = /sh\.rustup\.rs|rustup-init/.test(buildText);
  const rust = (reason: string, certain: boolean): void => {
    if (!installsRust) need({ toolchain: "rust", reason, lackingOn: "linux", certain });
  };
  const commands = makefile?.commandsOf("release").join("\n") ?? "";
  if (project.flavour === "rust") rust("runs Cargo", true);
  for (const { maybe } of callsOf(cmake, "corrosion_import_crate")) rust("imports a crate with Corrosion", !maybe);
  for (const call of callsOf(cmake, "find_program")) {
    if (hasArgument(call, "cargo") && hasArgument(call, "REQUIRED")) rust("requires Cargo", !call.maybe);
  }
  for (const { name, args, maybe } of callsOf(cmake, ...RUNS_A_PROGRAM, "set")) {
    const runsCargo = args.some(({ text }, at) => text === "cargo" && args[at + 1]?.text === "build");
    if (runsCargo) rust("runs Cargo", !maybe && name !== "set");
  }
  if (/\bcargo build\b/.test(commands)) rust("runs Cargo", false);
  if (/\bgo build\b/.test(commands))
    need({ toolchain: "go", reason: "runs `go build`", lackingOn: "linux", certain: false });

  for (const { name, args, maybe } of callsOf(cmake, "find_package", "enable_language", "project")) {
    const words = args.map(({ text }) => text);
    const found = name === "find_package" && words.includes("REQUIRED") ? PACKAGES.get(words[0] ?? "") : undefined;
    const certain = found?.toolchain === "omp" && !maybe && !/libomp|brew/.test(buildText);
    if (found) need({ ...found, reason: `requires ${words[0]}`, certain });
    if (name !== "find_package" && !maybe && words.includes("Fortran")) {
      need({ toolchain: "fortran", reason: "compiles Fortran", lackingOn: "", certain: false });
    }
  }
  if (usesLibomp(project) && !/brew install/.test(buildText))
    need({ toolchain: "omp", reason: "uses OpenMP's library", lackingOn: "osx", certain: false });
  return [...needs.values()];
}

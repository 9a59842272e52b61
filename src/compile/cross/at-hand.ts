import { hostPlatform } from "../../binary/platform.js";
import { PLATFORMS } from "../../ecosystem/platforms.js";
import type { ProjectSummary } from "../../project/summary.js";
import { installHelp, type Tool } from "../../support/build-tools.js";
import { run } from "../../support/process.js";
import { hasRustTarget, lacksRustTarget } from "./rust-target.js";
import { targetOf } from "./targets.js";
import { findEmscripten, findMinGw } from "./toolchain.js";
import { hasZig, ZIG_VERSION } from "./zig.js";

export interface ToolAtHand {
  name: string;
  /** Its version or its path. `undefined` when it is missing. */
  found: string | undefined;
  /** A build on this machine cannot do without it. */
  required: boolean;
  /** How to get it, or what its absence means. */
  help: string;
}

function versionOf(command: string): string | undefined {
  const [program = "", ...args] = command.split(" ");
  const { ok, stdout } = run(program, [...args, "--version"]);
  return ok ? (/\d+\.\d+[.\d]*/.exec(stdout)?.[0] ?? program) : undefined;
}

const needed = (name: string, found: string | undefined, tool: Tool): ToolAtHand => ({
  name,
  found,
  required: true,
  help: installHelp(tool),
});

function cmakeTools(isCpp: boolean, systems: ReadonlySet<string>): ToolAtHand[] {
  const { CC = "cc", CXX = "c++" } = process.env;
  const optional = (name: string, found: string | undefined, help: string) => ({ name, found, required: false, help });
  // Visual Studio's compiler and build tool are not on the PATH, and CMake finds them by itself.
  const native = [
    needed("make or Ninja", versionOf("ninja") ?? versionOf("make"), "make"),
    needed(isCpp ? "C++ compiler" : "C compiler", versionOf(isCpp ? CXX : CC), "compiler"),
  ];
  return [
    needed("CMake", versionOf("cmake"), "cmake"),
    ...(process.platform === "win32" ? [] : native),
    ...(systems.size > 0
      ? [optional("zig", hasZig() ? ZIG_VERSION : undefined, "Installed on first use (400 MB).")]
      : []),
    ...(systems.has("windows") ? [optional("MinGW", findMinGw()?.c, "zig takes its place.")] : []),
    ...(systems.has("wasm") ? [optional("emscripten", findEmscripten(), "zig takes its place.")] : []),
  ];
}

/** The compilers and Rust targets that a project's builds use, for this machine and for `platforms`. It installs nothing. */
export function toolsAtHand(
  { flavour, root }: Pick<ProjectSummary, "flavour" | "root">,
  platforms: readonly string[] = PLATFORMS,
): ToolAtHand[] {
  const targets = platforms.filter((platform) => platform !== hostPlatform()).map(targetOf);
  if (flavour === "other") return [needed("make", versionOf("make"), "make")];
  if (flavour !== "rust") return cmakeTools(flavour === "cpp", new Set(targets.map(({ system }) => system)));
  const triples = [...new Set(targets.map(({ rust }) => rust[0]))].map((triple) => ({
    name: triple,
    found: hasRustTarget(triple, root) ? "installed" : undefined,
    required: false,
    help: lacksRustTarget(triple).help,
  }));
  return [needed("cargo", versionOf("cargo"), "cargo"), ...triples];
}

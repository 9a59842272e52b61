import { hostPlatform } from "../../binary/platform.js";
import { PLATFORMS } from "../../ecosystem/platforms.js";
import type { ProjectSummary } from "../../project/summary.js";
import { run } from "../../support/process.js";
import { hasRustTarget, lacksRustTarget } from "./rust-target.js";
import { type Target, targetOf } from "./targets.js";
import { findEmscripten, findMinGw } from "./toolchain.js";
import { zigProgram } from "./zig.js";

export interface ToolAtHand {
  name: string;
  /** Its version. `undefined` when it is missing or does not run. */
  found: string | undefined;
  /** How to get it, or what its absence means. */
  help: string;
}

const CROSS_COMPILERS = [
  { name: "zig", find: zigProgram, flag: "version", help: "Installed on first use (400 MB)." },
  {
    name: "MinGW",
    system: "windows",
    find: () => findMinGw()?.c,
    flag: "-dumpversion",
    help: "zig takes its place, but does not link C++.",
  },
  { name: "emscripten", system: "wasm", find: findEmscripten, flag: "-dumpversion", help: "zig takes its place." },
];

function crossCompilers(targets: readonly Target[]): ToolAtHand[] {
  const used = CROSS_COMPILERS.filter(({ system }) => targets.some((target) => !system || target.system === system));
  return used.map(({ name, find, flag, help }) => {
    const program = find();
    const answer = program ? run(program, [flag]) : undefined;
    return { name, found: answer?.ok ? answer.stdout.trim() : undefined, help };
  });
}

/** The compilers and Rust targets that a project's builds for other `platforms` use. It installs nothing. */
export function toolsAtHand(
  { flavour, root }: Pick<ProjectSummary, "flavour" | "root">,
  platforms: readonly string[] = PLATFORMS,
): ToolAtHand[] {
  const targets = platforms.filter((platform) => platform !== hostPlatform()).map(targetOf);
  if (flavour === "other") return [];
  if (flavour !== "rust") return crossCompilers(targets);
  return [...new Set(targets.map(({ rust }) => rust[0]))].map((triple) => ({
    name: triple,
    found: hasRustTarget(triple, root) ? "installed" : undefined,
    help: lacksRustTarget(triple).help,
  }));
}

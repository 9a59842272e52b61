import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { host } from "../../support/host.js";
import { requireCached } from "./code-cache.js";

const REGISTRY = "extensions";
const MARKS_OF_KIND = ["Cargo.toml", "extension_config.cmake", "Makefile", REGISTRY];

/** git's index has about 100 bytes for each file, so its size is the cheapest sign of a large project. */
const LARGE_INDEX_BYTES = 15_000;

/** A cache holds only the functions that its first run compiled, so each kind of work has its own. */
function workOf(args: readonly string[]): { kind: string; isLarge: boolean } {
  const path = args.slice(1).find((argument) => existsSync(argument)) ?? ".";
  const kind = MARKS_OF_KIND.find((name) => existsSync(join(path, name))) ?? "descriptor";
  const index = join(path, ".git", "index");
  return { kind, isLarge: kind === REGISTRY || (existsSync(index) && statSync(index).size > LARGE_INDEX_BYTES) };
}

/** Large work is enough to start V8's optimiser, and too little to repay it. */
function turnOptimiserOff(mayRunGit: boolean): void {
  // Once a flag has changed, Node compiles its own modules from source.
  if (mayRunGit) process.getBuiltinModule("node:child_process");
  process.getBuiltinModule("node:v8").setFlagsFromString("--no-opt");
}

/**
 * `validate` runs at every commit, so it has a bundle of its own that loads without yargs or the ES module loader.
 * Gives `false` for a command line that is the full parser's to handle.
 */
export function startQuickly(args: readonly string[]): boolean {
  // The bundle is minified, so its stack traces would be of no use.
  if (args[0] !== "validate" || process.env.DUCKEXT_DEBUG) return false;
  const { kind, isLarge } = workOf(args);
  if (isLarge) turnOptimiserOff(kind !== REGISTRY);
  const { exports, save } = requireCached(join(import.meta.dirname, "validate.cjs"), isLarge ? `${kind}-large` : kind);
  const running = (exports as typeof import("./validate.js")).quickValidate(args.slice(1));
  running?.then(() => {
    // By now the cache can hold each function that the run has compiled.
    save();
    // This spares Node's tidying up. Only a Windows terminal may still have output to take.
    if (host.writesAtOnce) process.exit();
  });
  return running !== undefined;
}

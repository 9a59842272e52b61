import { existsSync } from "node:fs";
import { join } from "node:path";
import { requireCached } from "./code-cache.js";

/** A cache holds only the functions that its first run compiled, so each kind of work has its own. */
function kindOfWork(args: readonly string[]): string {
  const path = args.slice(1).find((argument) => existsSync(argument)) ?? ".";
  return ["Cargo.toml", "Makefile", "extensions"].find((name) => existsSync(join(path, name))) ?? "descriptor";
}

/**
 * `validate` runs at every commit, so it has a bundle of its own that loads without yargs or the ES module loader.
 * Gives `false` for a command line that is the full parser's to handle.
 */
export function startQuickly(args: readonly string[]): boolean {
  // The bundle is minified, so its stack traces would be of no use.
  if (args[0] !== "validate" || process.env.DUCKEXT_DEBUG) return false;
  const { exports, save } = requireCached(join(import.meta.dirname, "validate.cjs"), kindOfWork(args));
  const running = (exports as typeof import("./validate.js")).quickValidate(args.slice(1));
  // By then the cache can hold each function that the run has compiled.
  running?.then(save);
  return running !== undefined;
}

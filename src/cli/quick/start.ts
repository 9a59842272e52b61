import { join } from "node:path";
import { requireCached } from "./code-cache.js";

/**
 * `validate` runs at every commit, so it has a bundle of its own that loads without yargs or the ES module loader.
 * Gives `false` for a command line that is the full parser's to handle.
 */
export function startQuickly(args: readonly string[]): boolean {
  if (args[0] !== "validate") return false;
  const { exports, save } = requireCached(join(import.meta.dirname, "validate.cjs"));
  const running = (exports as typeof import("./validate.js")).quickValidate(args.slice(1));
  // By then the cache can hold each function that the run has compiled.
  running?.then(save);
  return running !== undefined;
}

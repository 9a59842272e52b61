import { readFileSync } from "node:fs";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { allOrNothing } from "../support/transaction.js";
import { type Change, type Fixes, fixInMemory } from "./fix-in-memory.js";
import type { ValidateOptions } from "./options.js";
import { runChecks } from "./run.js";

export const planFixes = (paths: readonly string[], options: ValidateOptions): Promise<Fixes> =>
  fixInMemory((overrides) => runChecks(paths, options, overrides));

/** Writes all of them or, at an error or Ctrl-C, none. */
export const writeFixes = (changes: readonly Change[]): Promise<void> =>
  allOrNothing(({ replace }) => {
    for (const { path, before, after } of changes) {
      const now = readFileSync(path, "utf8");
      // One file may be reached by two paths.
      if (now === after) continue;
      if (now !== before)
        throw new UserError(
          `${quote(path)} changed while it was being checked, and was left alone.`,
          "Run the command again.",
        );
      replace(path, after);
    }
  });

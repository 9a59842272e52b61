import { readFileSync } from "node:fs";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { allOrNothing } from "../support/transaction.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Edit } from "./check.js";
import type { ValidateOptions } from "./options.js";
import { type Outcome, runChecks } from "./run.js";

/** One fix may uncover the next, as when a list becomes a string that holds a group name. */
const MAX_PASSES = 20;

export interface Change {
  path: string;
  /** Both with the byte-order mark, if the file has one. */
  before: string;
  after: string;
}

export interface Fixes {
  changes: Change[];
  count: number;
  /** What is left once the changes are made. */
  outcomes: Outcome[];
}

const withMark = (file: SourceFile, text: string): string => (file.decoded.bom ? `\ufeff${text}` : text);

/** Of edits that overlap, the first is made; the next pass finds the others again. */
function applyEdits(file: SourceFile, edits: Edit[]): { text: string; count: number } {
  let text = "";
  let done = -1;
  let count = 0;
  for (const edit of edits.sort((a, b) => a.at.start - b.at.start)) {
    if (edit.at.start <= done) continue;
    text += file.text.slice(Math.max(done, 0), edit.at.start) + edit.text;
    done = edit.at.end;
    count++;
  }
  return { text: text + file.text.slice(done), count };
}

/** Works out every fix in memory. */
export async function planFixes(paths: readonly string[], options: ValidateOptions): Promise<Fixes> {
  const changes = new Map<string, Change>();
  const overrides = new Map<string, Uint8Array>();
  let count = 0;
  for (let pass = 1; ; pass++) {
    const outcomes = await runChecks(paths, options, overrides);
    const editsByPath = new Map<string, Edit[]>();
    for (const { fix } of outcomes.flatMap(({ diagnostics }) => diagnostics)) {
      if (fix) editsByPath.set(fix.at.file.shown, [...(editsByPath.get(fix.at.file.shown) ?? []), fix]);
    }
    if (editsByPath.size === 0 || pass > MAX_PASSES) return { changes: [...changes.values()], count, outcomes };
    for (const [path, edits] of editsByPath) {
      const { file } = (edits[0] as Edit).at;
      const applied = applyEdits(file, edits);
      const after = withMark(file, applied.text);
      changes.set(path, { path, before: changes.get(path)?.before ?? withMark(file, file.text), after });
      overrides.set(path, Buffer.from(after));
      count += applied.count;
    }
  }
}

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

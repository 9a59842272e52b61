import type { Overrides } from "../tree/files.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Edit } from "./check.js";
import type { Outcome } from "./outcome.js";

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

/** Works out every fix in memory. `check` runs the rules, reading the overrides in place of those files. */
export async function fixInMemory(check: (overrides: Overrides) => Promise<Outcome[]> | Outcome[]): Promise<Fixes> {
  const changes = new Map<string, Change>();
  const overrides = new Map<string, Uint8Array>();
  let count = 0;
  for (let pass = 1; ; pass++) {
    const outcomes = await check(overrides);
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

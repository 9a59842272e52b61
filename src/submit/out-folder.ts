import { join } from "node:path";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { allOrNothing, isTaken } from "../support/transaction.js";
import { readDiskFile } from "../tree/disk.js";
import type { EntryFile } from "./prepare.js";

/** The files that `dir` still lacks. One that is there with other content is refused. */
export function missingFrom(dir: string, files: readonly EntryFile[]): EntryFile[] {
  return files.filter(({ path, content }) => {
    const target = join(dir, path);
    if (!isTaken(target)) return true;
    const present = readDiskFile(target);
    if (present instanceof Uint8Array && Buffer.from(content).equals(present)) return false;
    throw new UserError(
      `${quote(target)} exists with other content, and was left alone.`,
      "Remove it, or give another --out. For a clone of the registry, give --registry.",
    );
  });
}

export function writeOut(dir: string, files: readonly EntryFile[]): Promise<void> {
  return allOrNothing(({ create }) => {
    for (const { path, content } of missingFrom(dir, files)) create(join(dir, path), content);
  });
}

import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode, UserError } from "./errors.js";

/** The file that shows that duckext made a folder, and so may remove it with all that it holds. */
export const OWN_MARK = ".duckext-made";

/** Knows a folder that duckext 0.1.0 made, which left no mark, by what it holds. */
export type Recognise = (dir: string) => boolean;

const kindOf = (path: string): "absent" | "folder" | "other" => {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return !stats ? "absent" : stats.isDirectory() ? "folder" : "other";
};

/** The place that duckext needs is taken by something that it did not make. */
export class NotOurs extends UserError {
  constructor(path: string) {
    super(
      `duckext needs ${path} for its own files, but it did not make what is there.`,
      "Move that away. If it is in the cache, you can set DUCKEXT_CACHE_DIR to an empty folder instead.",
    );
  }
}

/** A link to a folder of ours is not ours. */
export function isOwnFolder(dir: string, recognise?: Recognise): boolean {
  try {
    return kindOf(dir) === "folder" && (kindOf(join(dir, OWN_MARK)) === "other" || (recognise?.(dir) ?? false));
  } catch {
    return false;
  }
}

/** Makes and marks a folder, or takes over one that is empty or ours. It throws `NotOurs` for anything else. */
export function makeOwnFolder(dir: string, recognise?: Recognise): void {
  if (kindOf(dir) === "absent") mkdirSync(dir, { recursive: true });
  // In this order, it also holds while another process is making the same folder.
  const isEmpty = kindOf(dir) === "folder" && readdirSync(dir).length === 0;
  if (!isEmpty && !isOwnFolder(dir, recognise)) throw new NotOurs(dir);
  try {
    writeFileSync(join(dir, OWN_MARK), "duckext made this folder, and may remove it with all that it holds.\n", {
      flag: "wx",
    });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}

/** Removes a folder only if it is ours, and tells whether it did. */
export function removeOwnFolder(dir: string, recognise?: Recognise): boolean {
  if (!isOwnFolder(dir, recognise)) return false;
  const remove = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  try {
    // The mark goes last, so that a removal that is cut short can be finished later.
    for (const name of readdirSync(dir)) if (name !== OWN_MARK) remove(join(dir, name));
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
  remove(dir);
  return true;
}

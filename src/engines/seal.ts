import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { writeAtomically } from "../support/atomic-write.js";

const SEAL = ".duckext-seal.json";

/** No write leaves `ctimeMs` as it was, so a file that still has it need not be read. */
type Mark = [path: string, ctimeMs: number, checksum: number];

const changeTime = (dir: string, path: string): number => lstatSync(join(dir, path)).ctimeMs;
const markOf = (dir: string, path: string): Mark => [path, changeTime(dir, path), crc32(readFileSync(join(dir, path)))];

function filesBelow(dir: string, folder = ""): string[] {
  return readdirSync(join(dir, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    if (entry.isDirectory()) return filesBelow(dir, path);
    return entry.isFile() && path !== SEAL ? [path] : [];
  });
}

function keep(dir: string, marks: readonly Mark[]): void {
  try {
    writeAtomically(join(dir, SEAL), JSON.stringify(marks));
  } catch {
    // A cache that cannot be written still serves. Its files are only read again each time.
  }
}

/** Records what each file of a folder holds now. */
export function seal(dir: string): void {
  keep(
    dir,
    filesBelow(dir).map((path) => markOf(dir, path)),
  );
}

export const isSealed = (dir: string): boolean => lstatSync(join(dir, SEAL), { throwIfNoEntry: false }) !== undefined;

/** Whether every file is as it was sealed. A copy of the folder passes. */
export function matchesSeal(dir: string): boolean {
  try {
    const sealed = JSON.parse(readFileSync(join(dir, SEAL), "utf8")) as Mark[];
    const now = sealed.map((mark) => (changeTime(dir, mark[0]) === mark[1] ? mark : markOf(dir, mark[0])));
    if (now.some(([, , checksum], index) => checksum !== sealed[index]?.[2])) return false;
    if (now.some((mark, index) => mark !== sealed[index])) keep(dir, now);
    return true;
  } catch {
    return false;
  }
}

import { type Dirent, existsSync, lstatSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheDir } from "../support/cache-dir.js";
import { isOwnFolder } from "../support/own-folder.js";
import { isOlderEntry } from "./cache.js";
import { enginesDir } from "./ensure.js";

export interface CacheInventory {
  dir: string;
  /** The folders that hold only what duckext made, and their size. */
  removable: string[];
  bytes: number;
  /** The releases that are installed as DuckDB-Wasm. Their files are not checked. */
  wasmReleases: string[];
}

function entriesOf(dir: string): Dirent[] {
  try {
    return readdirSync(dir, { withFileTypes: true });
  } catch {
    return [];
  }
}

function bytesBelow(dir: string): number {
  return entriesOf(dir).reduce((sum, entry) => {
    const path = join(dir, entry.name);
    return sum + (entry.isDirectory() ? bytesBelow(path) : (lstatSync(path, { throwIfNoEntry: false })?.size ?? 0));
  }, 0);
}

/** A folder that the user chose may hold files of theirs, at any level. */
function ownFoldersIn(dir: string): string[] {
  return entriesOf(dir)
    .filter((area) => area.isDirectory())
    .flatMap(({ name }) => {
      const paths = entriesOf(join(dir, name)).map((entry) => join(dir, name, entry.name));
      const own = paths.filter((path) => isOwnFolder(path, isOlderEntry));
      return own.length > 0 && own.length === paths.length ? [join(dir, name)] : own;
    });
}

/** What the cache holds. It installs and writes nothing. */
export function cacheInventory(): CacheInventory {
  const dir = resolve(cacheDir());
  const removable = process.env.DUCKEXT_CACHE_DIR ? ownFoldersIn(dir) : [dir].filter(existsSync);
  const wasmReleases = entriesOf(enginesDir()).flatMap(({ name }) => /^(v[\d.]+)-wasm$/.exec(name)?.[1] ?? []);
  return { dir, removable, bytes: removable.reduce((sum, path) => sum + bytesBelow(path), 0), wasmReleases };
}

import { type Dirent, lstatSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheDir } from "../support/cache-dir.js";
import { enginesDir } from "./ensure.js";

export interface CacheInventory {
  dir: string;
  bytes: number;
  /** The releases that are installed for this machine, and as DuckDB-Wasm. Their files are not checked. */
  engines: { release: string; wasm: boolean }[];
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

/** What the cache holds. It installs and writes nothing. */
export function cacheInventory(): CacheInventory {
  const dir = resolve(cacheDir());
  const engines = entriesOf(enginesDir()).flatMap(({ name }) => {
    const [, release, machine] = /^(v[\d.]+)-(.+)$/.exec(name) ?? [];
    const wasm = machine === "wasm";
    return release && (wasm || machine === `${process.platform}-${process.arch}`) ? [{ release, wasm }] : [];
  });
  return { dir, bytes: bytesBelow(dir), engines };
}

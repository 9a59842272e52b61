import { childOf, nameOf, parentOf } from "./paths.js";
import type { EntryKind, Tree } from "./tree.js";

export const MAX_WALKED_ENTRIES = 20_000;

/** A fuller folder holds data, and would use up the walk before it reaches the sources. */
export const MAX_FOLDER_ENTRIES = 5_000;

const NEVER_ENTERED = /^(?:\..*|target|build|cmake[_-]build.*|node_modules|venv|vcpkg_installed|extension-ci-tools)$/;
const NOT_ENTERED_AT_ROOT = ["duckdb", "configure", "vcpkg"];

export function kindAt(tree: Tree, path: string): EntryKind | undefined {
  return path === "" ? "dir" : tree.list(parentOf(path)).get(nameOf(path));
}

export interface Walk {
  files: string[];
  /** A limit kept some files out. */
  cutShort: boolean;
}

/** The project's own files, nearest the root first. It follows no link, so it cannot loop. */
export function walk(tree: Tree, submodulePaths: readonly string[]): Walk {
  const skipped = new Set([...NOT_ENTERED_AT_ROOT, ...submodulePaths]);
  const files: string[] = [];
  const dirs = [""];
  let cutShort = false;
  for (const dir of dirs) {
    if (files.length + dirs.length > MAX_WALKED_ENTRIES) return { files, cutShort: true };
    const listing = tree.list(dir);
    if (dir !== "" && listing.has(".git")) continue;
    if (dir !== "" && listing.size > MAX_FOLDER_ENTRIES) {
      cutShort = true;
      continue;
    }
    for (const name of [...listing.keys()].sort()) {
      const path = childOf(dir, name);
      if (listing.get(name) === "file") files.push(path);
      else if (listing.get(name) === "dir" && !NEVER_ENTERED.test(name) && !skipped.has(path)) dirs.push(path);
    }
  }
  return { files, cutShort };
}

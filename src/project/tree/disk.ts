import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { errorCode, errorMessage } from "../../support/errors.js";
import { childOf, nameOf, parentOf } from "./paths.js";
import { type EntryKind, MAX_FILE_BYTES, TOO_LARGE, type Tree, type Unread } from "./tree.js";

/** Reads regular files only, as a pipe or a device might never end. */
export function readDiskFile(path: string): Uint8Array | Unread | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { reason: "refused", detail: "it is not a regular file" };
    return stats.size > MAX_FILE_BYTES ? TOO_LARGE : readFileSync(path);
  } catch (error) {
    const code = errorCode(error);
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    return { reason: "refused", detail: code === "EACCES" ? "permission to read it is denied" : errorMessage(error) };
  }
}

export function diskTree(root: string): Tree {
  const listings = new Map<string, Map<string, EntryKind>>();

  // The tree may be a stranger's, and a report quotes what it reads.
  const leadsToOwnFile = (path: string): boolean => {
    try {
      const target = realpathSync(join(root, path));
      return target.startsWith(join(realpathSync(root), sep)) && statSync(target).isFile();
    } catch {
      return false;
    }
  };

  const kindOf = (dir: string, entry: Dirent): EntryKind => {
    if (entry.isDirectory()) return "dir";
    return entry.isFile() || leadsToOwnFile(childOf(dir, entry.name)) ? "file" : "link";
  };

  const list = (dir: string): Map<string, EntryKind> => {
    let listing = listings.get(dir);
    if (listing) return listing;
    listing = new Map();
    listings.set(dir, listing);
    if (dir !== "" && list(parentOf(dir)).get(nameOf(dir)) !== "dir") return listing;
    try {
      for (const entry of readdirSync(join(root, dir), { withFileTypes: true })) {
        listing.set(entry.name, kindOf(dir, entry));
      }
    } catch (error) {
      if (dir === "") throw error;
    }
    return listing;
  };

  // Going by the listing keeps letter case significant, as it is on the registry's Linux runners.
  const read = (path: string) =>
    list(parentOf(path)).get(nameOf(path)) === "file" ? readDiskFile(join(root, path)) : undefined;
  return { source: "disk", list, read };
}

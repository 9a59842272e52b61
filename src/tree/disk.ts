import { closeSync, type Dirent, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { errorCode, errorMessage } from "../support/errors.js";
import { childOf, nameOf, parentOf } from "./paths.js";
import { type EntryKind, MAX_FILE_BYTES, TOO_LARGE, type Tree, type Unread } from "./tree.js";

let scratch: Buffer | undefined;

/** One buffer for all reads spares asking each file for its size. */
function readUpToLimit(path: string): Uint8Array | Unread {
  scratch ??= Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 1);
  const descriptor = openSync(path, "r");
  try {
    let size = 0;
    for (let more = 1; more > 0 && size <= MAX_FILE_BYTES; size += more) {
      more = readSync(descriptor, scratch, size, scratch.length - size, null);
    }
    return size > MAX_FILE_BYTES ? TOO_LARGE : Buffer.from(scratch.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
}

/** Reads regular files only, as a pipe or a device might never end. */
export function readDiskFile(path: string, knownRegular = false): Uint8Array | Unread | undefined {
  try {
    if (knownRegular || statSync(path).isFile()) return readUpToLimit(path);
    return { reason: "refused", detail: "it is not a regular file" };
  } catch (error) {
    const code = errorCode(error);
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    return { reason: "refused", detail: code === "EACCES" ? "permission to read it is denied" : errorMessage(error) };
  }
}

export function diskTree(root: string): Tree {
  const prefix = join(root || ".", sep);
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
      for (const entry of readdirSync(prefix + dir, { withFileTypes: true })) {
        listing.set(entry.name, kindOf(dir, entry));
      }
    } catch (error) {
      if (dir === "") throw error;
    }
    return listing;
  };

  // Going by the listing keeps letter case significant, as it is on the registry's Linux runners.
  const read = (path: string) =>
    list(parentOf(path)).get(nameOf(path)) === "file" ? readDiskFile(prefix + path, true) : undefined;
  return { source: "disk", list, read };
}

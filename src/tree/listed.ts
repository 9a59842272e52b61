import { nameOf, parentOf } from "./paths.js";
import { type EntryKind, MAX_FILE_BYTES, TOO_LARGE, type Tree } from "./tree.js";

const NOTHING: ReadonlyMap<string, EntryKind> = new Map();

/** Turns a flat list of paths into a `Tree`'s `list`. */
export function listingOf(entries: Iterable<readonly [path: string, kind: EntryKind]>): Tree["list"] {
  const dirs = new Map<string, Map<string, EntryKind>>();
  const add = (path: string, kind: EntryKind): void => {
    const parent = parentOf(path);
    if (!dirs.has(parent)) {
      dirs.set(parent, new Map());
      if (parent) add(parent, "dir");
    }
    dirs.get(parent)?.set(nameOf(path), kind);
  };
  for (const [path, kind] of entries) add(path, kind);
  return (dir) => dirs.get(dir) ?? NOTHING;
}

export const withinLimit = (bytes: Uint8Array | undefined) =>
  bytes && bytes.length > MAX_FILE_BYTES ? TOO_LARGE : bytes;

export function memoryTree(files: Iterable<{ path: string; content: string | Uint8Array }>): Tree {
  const contents = new Map([...files].map(({ path, content }) => [path, Buffer.from(content)]));
  return {
    source: "memory",
    list: listingOf([...contents.keys()].map((path) => [path, "file"] as const)),
    read: (path) => withinLimit(contents.get(path)),
  };
}

import { childOf } from "./paths.js";
import type { Tree } from "./tree.js";

/** What `path` is called from `dir`, if it lies below that. */
export const pathBelow = (dir: string, path: string): string | undefined =>
  dir === "" ? path : path.startsWith(`${dir}/`) ? path.slice(dir.length + 1) : undefined;

/** One folder of a tree, as a tree. */
export function subtree(tree: Tree, dir: string): Tree {
  const outer = (path: string): string => (path === "" ? dir : childOf(dir, path));
  return {
    source: tree.source,
    submodules: tree.submodules?.flatMap((path) => pathBelow(dir, path) ?? []),
    list: (path) => tree.list(outer(path)),
    read: (path) => tree.read(outer(path)),
    preload: (paths) => tree.preload?.(paths.map(outer)),
  };
}

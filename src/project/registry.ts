import type { Files } from "../tree/files.js";
import { childOf } from "../tree/paths.js";
import type { Tree } from "../tree/tree.js";
import { DESCRIPTOR_NAME, Descriptor } from "./descriptor.js";
import { BUILD_FILES } from "./project.js";

export const ENTRIES_DIR = "extensions";

const MAX_ENTRY_DEPTH = 3;

/** An extension's folder in a registry checkout. */
export interface RegistryEntry {
  files: Files;
  /** The folder's path in `files`, and its name. */
  dir: string;
  folder: string;
  /** Every file in the folder, from the folder. */
  paths: string[];
}

function pathsBelow(tree: Tree, dir: string, prefix = "", depth = 1): string[] {
  const paths: string[] = [];
  for (const [name, kind] of tree.list(dir)) {
    if (kind !== "dir") paths.push(prefix + name);
    else if (depth < MAX_ENTRY_DEPTH)
      paths.push(...pathsBelow(tree, childOf(dir, name), `${prefix}${name}/`, depth + 1));
  }
  return paths.sort();
}

export function readEntry(
  files: Files,
  dir: string,
  folder: string,
): { entry: RegistryEntry; descriptor?: Descriptor } {
  const paths = pathsBelow(files.tree, dir);
  // A misnamed descriptor is checked all the same, so that one round mends both.
  const path = paths.includes(DESCRIPTOR_NAME) ? DESCRIPTOR_NAME : paths.find((each) => /\.ya?ml$/i.test(each));
  const file = path === undefined ? undefined : files.get(childOf(dir, path));
  return { entry: { files, dir, folder, paths }, descriptor: file && new Descriptor(file, true) };
}

export const isProjectDir = (tree: Tree, dir: string): boolean => BUILD_FILES.some((name) => tree.list(dir).has(name));

/** A project may keep a copy of its own entry under `extensions/`, or the sources of other extensions. */
export function isRegistry(tree: Tree): boolean {
  const dirs = [...tree.list(ENTRIES_DIR).keys()].slice(0, 10).map((name) => childOf(ENTRIES_DIR, name));
  const entries = dirs.filter((dir) => !isProjectDir(tree, dir));
  if (!isProjectDir(tree, "")) return entries.length > 0 && !tree.list("").has(DESCRIPTOR_NAME);
  return entries.filter((dir) => tree.list(dir).has(DESCRIPTOR_NAME)).length > 1;
}

/** Looks up which repository holds a name in a checkout. */
export function holdersIn(registry: Files): { get(name: string): string | undefined } {
  return {
    get(name) {
      const file = name.includes("/") ? undefined : registry.get(`${ENTRIES_DIR}/${name}/${DESCRIPTOR_NAME}`);
      return file && new Descriptor(file).text("repo", "github");
    },
  };
}

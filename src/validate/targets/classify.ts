import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isExtensionFileName } from "../../binary/faults.js";
import { DESCRIPTOR_NAME } from "../../project/descriptor.js";
import { isProjectFolder, locateProject } from "../../project/find-root.js";
import { BUILD_FILES, hasBuildFiles } from "../../project/project.js";
import { ENTRIES_DIR, isRegistry } from "../../project/registry.js";
import { UserError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import { diskTree } from "../../tree/disk.js";
import type { Files } from "../../tree/files.js";
import type { ValidateOptions } from "../options.js";

/** What one of the user's paths stands for. */
export type Target =
  | { kind: "binary" | "descriptor"; path: string }
  | { kind: "project" | "entry"; files: Files }
  | { kind: "registry"; files: Files; entriesDir: string }
  /** A descriptor that lies in `extensions/` itself. */
  | { kind: "stray"; files: Files; name: string };

/** The options, and the tree of a folder as they choose it. */
export interface Reading {
  options: ValidateOptions;
  filesOf(dir: string): Files;
}

const LIBRARY_FILE = /\.(?:so|dylib|dll|wasm)$/;

export const readsGit = ({ ref, staged }: ValidateOptions): boolean => ref !== undefined || staged === true;

const isEntriesFolder = (dir: string): boolean => basename(resolve(dir)) === ENTRIES_DIR;

/** The folder `extensions/<name>` of a registry checkout that `dir` is, or lies just inside. */
export function entryFolderOf(dir: string): string | undefined {
  return [dir, join(dir, "..")].find(
    (each) => isEntriesFolder(join(each, "..")) && !isProjectFolder(each) && !existsSync(join(each, ".git")),
  );
}

/** The extensions that changed files belong to. */
export function ownersOf(changed: readonly string[]): string[] {
  if (!isRegistry(diskTree("."))) return ["."];
  const parts = changed
    .map((path) => relative(".", path).split(sep))
    .filter(([top, name]) => top === ENTRIES_DIR && name);
  return [...new Set(parts.map(([, name = ""]) => join(ENTRIES_DIR, name)))].filter((path) => existsSync(path));
}

function classifyFolder(dir: string, { options, filesOf }: Reading): Target {
  const files = filesOf(dir);
  const { tree } = files;
  if (options.descriptor === undefined) {
    if (isRegistry(tree)) return { kind: "registry", files, entriesDir: ENTRIES_DIR };
    if (isEntriesFolder(dir) && !hasBuildFiles(tree) && !tree.list("").has(DESCRIPTOR_NAME))
      return { kind: "registry", files, entriesDir: "" };
    if (entryFolderOf(dir) === dir) return { kind: "entry", files };
  }
  // A folder that holds a descriptor stands for itself.
  const root = tree.list("").has(DESCRIPTOR_NAME) ? dir : locateProject(dir).home;
  return { kind: "project", files: root === dir || isRegistry(diskTree(root)) ? files : filesOf(root) };
}

function classifyFile(path: string, reading: Reading): Target {
  const [dir, name] = [dirname(path), basename(path)];
  if (isExtensionFileName(path) || LIBRARY_FILE.test(path)) return { kind: "binary", path };
  if (BUILD_FILES.includes(name)) return classifyFolder(dir, reading);
  if (isEntriesFolder(dir) && /\.ya?ml$/i.test(name)) return { kind: "stray", files: reading.filesOf(dir), name };
  const folder = entryFolderOf(dir);
  const standsForEntry =
    folder !== undefined &&
    (name === DESCRIPTOR_NAME || name.endsWith(".csv") || !existsSync(join(folder, DESCRIPTOR_NAME)));
  return standsForEntry ? classifyFolder(folder, reading) : { kind: "descriptor", path };
}

export function classify(path: string, reading: Reading): Target {
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (!stats && !(readsGit(reading.options) && /\.ya?ml$/.test(path) && existsSync(dirname(path)))) {
    throw new UserError(
      `${quote(path)} does not exist.`,
      "Give a project folder, a description.yml or a registry checkout.",
    );
  }
  return stats?.isDirectory() ? classifyFolder(path, reading) : classifyFile(path, reading);
}

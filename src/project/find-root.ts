import { existsSync, statSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import { diskTree, readDiskFile } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { SourceFile } from "../tree/source-file.js";
import { DESCRIPTOR_NAME, Descriptor } from "./descriptor.js";
import { findDescriptor } from "./find-descriptor.js";
import { BUILD_FILES } from "./project.js";

const OF_AN_EXTENSION = /extension-ci-tools|^\s*EXT(?:ENSION)?_NAME\s*[:?]?=/m;

const holds = (dir: string, name: string): boolean => existsSync(join(dir, name));

export const isProjectFolder = (dir: string): boolean => BUILD_FILES.some((name) => holds(dir, name));

const hasMakefile = (dir: string): boolean => MAKEFILE_NAMES.some((name) => holds(dir, name));

/** Subfolders have build files too: a crate, a vendored library, CMake's output. */
function isExtensionRoot(dir: string): boolean {
  if (holds(dir, DESCRIPTOR_NAME) && isProjectFolder(dir)) return true;
  return MAKEFILE_NAMES.some((name) =>
    OF_AN_EXTENSION.test(new SourceFile(name, name, readDiskFile(join(dir, name))).text),
  );
}

/** `start` and the folders above it, as far as the root of its repository. */
function* upFrom(start: string): Generator<string> {
  for (let dir = start; ; dir = join(dir, "..")) {
    yield dir;
    if (holds(dir, ".git") || resolve(dir) === resolve(dir, "..")) return;
  }
}

function nearestProject(start: string): string {
  const folders = [];
  for (const dir of upFrom(start)) {
    if (isExtensionRoot(dir)) return dir;
    folders.push(dir);
  }
  // Any other build file further up, such as one in the home folder, is no sign of a project.
  const plausible = folders.filter(
    (dir) => dir === start || holds(dir, ".git") || relative(dir, start).split(sep)[0] === "test",
  );
  return plausible.find(hasMakefile) ?? plausible.find(isProjectFolder) ?? start;
}

/** The repository's root, from the folder of a descriptor: that is the root, or the `build_directory` itself. */
export function homeOf(dir: string, { buildDirectory }: Descriptor): string {
  if (buildDirectory === undefined || holds(dir, buildDirectory)) return dir;
  const above = join(dir, ...buildDirectory.split("/").map(() => ".."));
  return resolve(above, buildDirectory) === resolve(dir) ? above : dir;
}

export interface Location {
  /** The repository's root. */
  home: string;
  /** The folder that `make` runs in. */
  root: string;
  descriptor: Descriptor | undefined;
}

function descriptorIn(dir: string): Descriptor | undefined {
  const file = findDescriptor(new Files(diskTree(dir), dir));
  return file && new Descriptor(file);
}

function locatedBy(dir: string, descriptor = descriptorIn(dir)): Location {
  const home = descriptor ? homeOf(dir, descriptor) : dir;
  return { home, root: descriptor?.buildDirectory ? join(home, descriptor.buildDirectory) : home, descriptor };
}

/**
 * The project that the folder `start` lies in, as reached from `start`. Where there is none it gives `start`, so that
 * the caller's message names the folder that the user meant. `named` takes the place of the project's descriptor.
 */
export function locateProject(start: string, named?: Descriptor): Location {
  if (!statSync(start, { throwIfNoEntry: false })?.isDirectory())
    return { home: start, root: start, descriptor: named };
  const nearest = nearestProject(start);
  const own = locatedBy(nearest, named);
  if (own.descriptor) return own;
  const outer = [...upFrom(nearest)]
    .slice(1)
    .filter((dir) => holds(dir, ".git") || holds(dir, DESCRIPTOR_NAME))
    .map((dir) => locatedBy(dir))
    .find(({ home, root }) => root !== home && (resolve(root) === resolve(nearest) || !isExtensionRoot(nearest)));
  return outer ?? own;
}

export const findRoot = (start: string): string => locateProject(start).root;

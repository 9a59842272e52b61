import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import { readDiskFile } from "../tree/disk.js";
import { SourceFile } from "../tree/source-file.js";
import { DESCRIPTOR_NAME } from "./descriptor.js";
import { isProjectFolder } from "./project.js";

const OF_AN_EXTENSION = /extension-ci-tools|^\s*EXT(?:ENSION)?_NAME\s*[:?]?=/m;

const holds = (dir: string, name: string): boolean => existsSync(join(dir, name));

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

/**
 * The project that the folder `start` lies in, as reached from `start`. Where there is none it gives `start`, so that
 * the caller's message names the folder that the user meant.
 */
export function findRoot(start: string): string {
  if (!existsSync(start)) return start;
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

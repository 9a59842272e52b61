import { basename } from "node:path";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { readDiskFile } from "../tree/disk.js";
import type { Files } from "../tree/files.js";
import { childOf } from "../tree/paths.js";
import { SourceFile } from "../tree/source-file.js";
import { DESCRIPTOR_NAME } from "./descriptor.js";

const USUAL_FOLDER = /(?:^|\/)(?:[^/]*(?:communit|submi)[^/]*|registry|extension|docs?|\.github)$/i;
const NAMES = [DESCRIPTOR_NAME, "description.yaml"];

/** Other tools use the name too. A file without any of our sections is theirs, unless it is too broken to tell. */
function isOurs({ text }: SourceFile): boolean {
  const topKeys = text.match(/^["']?[\w-]+["']? *:/gm);
  return !topKeys || topKeys.some((key) => /^\W?(?:exten|repo\b)/i.test(key));
}

function* candidateFolders({ tree }: Files): Generator<string> {
  yield "";
  const below = (dir: string): string[] =>
    [...tree.list(dir)].filter(([, kind]) => kind === "dir").map(([name]) => childOf(dir, name));
  const usualBelow = (dir: string): string[] =>
    below(dir)
      .filter((path) => USUAL_FOLDER.test(path))
      .sort();
  for (const folder of ["", ...usualBelow("").flatMap((dir) => [dir, ...usualBelow(dir)])]) {
    yield folder;
    // A copy of the registry's own layout counts when it holds a single extension.
    const entries = below(childOf(folder, "extensions"));
    if (entries.length === 1) yield* entries;
  }
}

export function findDescriptor(files: Files): SourceFile | undefined {
  for (const folder of candidateFolders(files)) {
    const found = NAMES.map((name) => files.getOrLink(childOf(folder, name))).find((file) => file && isOurs(file));
    if (found) return found;
  }
  return undefined;
}

/** A descriptor that the user has named by its path. */
export function namedDescriptor(path: string, content = readDiskFile(path)): SourceFile {
  if (!content) throw new UserError(`The descriptor ${quote(path)} does not exist.`, "Check the path.");
  return new SourceFile(basename(path), path, content);
}

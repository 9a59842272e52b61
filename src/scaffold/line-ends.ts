import { diskTree } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { walk } from "../tree/walk.js";

/** Makefiles and scripts are left out, as a project in CRLF often keeps those in LF. */
const TELLING = /\.(?:c|cc|cpp|h|hpp|rs|toml|ya?ml|md|test)$|(?:^|\/)CMakeLists\.txt$/;
const MAX_FILES_READ = 40;

/** The line end of most of a project's files, which a new file should share. */
export function lineEndOfProject(dir: string): string {
  const files = new Files(diskTree(dir), dir);
  const paths = walk(files.tree, []).files.filter((path) => TELLING.test(path));
  const ends = files.getAll(paths.slice(0, MAX_FILES_READ)).flatMap(({ text }) => /\r?\n/.exec(text)?.[0] ?? []);
  return ends.filter((end) => end === "\r\n").length > ends.length / 2 ? "\r\n" : "\n";
}

export const withLineEnd = (text: string, end: string): string => text.replace(/\r?\n/g, end);

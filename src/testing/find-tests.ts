import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { findRoot } from "../project/find-root.js";
import { isProjectFolder } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";

const TEST_FOLDER = "test";

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** A file from outside every project tests the current one. */
function projectOf(path: string): string {
  if (isFolder(path)) return findRoot(path);
  const root = findRoot(dirname(path));
  return isProjectFolder(root) ? root : findRoot(process.cwd());
}

/** Links to folders are not followed, as one may lead back up. Hidden files are editors' locks and backups. */
function testsBelow(dir: string): string[] {
  return readdirSync(dir, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .flatMap((entry) => {
      const path = join(dir, entry.name);
      if (entry.isDirectory()) return testsBelow(path);
      return entry.name.endsWith(".test") ? [path] : [];
    })
    .sort();
}

function testsAt(path: string, root: string): string[] {
  if (!isFolder(path)) return [path];
  // Any folder but one among the tests stands for the whole project.
  const dir = relative(root, path).split(sep)[0] === TEST_FOLDER ? path : join(root, TEST_FOLDER);
  return isFolder(dir) ? testsBelow(dir) : [];
}

/** Reads the command's arguments: a project's folder, or some of its tests. `files` are paths from `root`. */
export function findTests(given: readonly string[]): { root: string; files: string[] } {
  const missing = given.find((path) => !existsSync(path));
  if (missing !== undefined) {
    throw new UserError(
      `${quote(missing)} does not exist.`,
      "Name a project's folder, or test files or folders in it.",
    );
  }
  const paths = given.length > 0 ? given.map((path) => resolve(path)) : [process.cwd()];
  const [root = "", other] = new Set(paths.map(projectOf));
  if (other) {
    throw new UserError(`${quote(root)} and ${quote(other)} are different projects.`, "Test one at a time.");
  }
  const files = new Set(paths.flatMap((path) => testsAt(path, root)));
  return { root, files: [...files].map((file) => relative(root, file).replaceAll(sep, "/")) };
}

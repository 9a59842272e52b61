import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { findRoot, isProjectFolder } from "../project/find-root.js";
import { type OpenOptions, openProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { withSlashes } from "../tree/paths.js";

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

/** A failure is printed as `file.test:7`, by its path from the project's folder. */
function existingPath(given: string): string {
  const file = given.replace(/(?::\d+){1,2}:?$/, "");
  const found = [given, file, resolve(findRoot(process.cwd()), file)].find((path) => existsSync(path));
  if (found !== undefined) return resolve(found);
  throw new UserError(`${quote(given)} does not exist.`, "Name a project's folder, or test files or folders in it.");
}

export interface FoundTests {
  root: string;
  /** Paths from `root`. */
  files: string[];
  /** Set when only some tests were asked for, and not the project. */
  named: true | undefined;
}

/** Reads the command's arguments: a project's folder, or some of its tests. */
export function findTests(given: readonly string[], options: OpenOptions = {}): FoundTests {
  const paths = given.length > 0 ? given.map(existingPath) : [process.cwd()];
  const [dir = "", other] = new Set(paths.map(projectOf));
  if (other) throw new UserError(`${quote(dir)} and ${quote(other)} are different projects.`, "Test one at a time.");
  const { project } = openProject(dir, options);
  const root = resolve(project.files.shownRoot);
  const testDir = join(root, project.testDir());

  // Any folder but one among the tests stands for the whole project.
  const isAmongTests = (path: string): boolean => !isFolder(path) || `${path}${sep}`.startsWith(testDir + sep);
  const testsAt = (path: string): string[] => {
    if (!isAmongTests(path)) return isFolder(testDir) ? testsBelow(testDir) : [];
    return isFolder(path) ? testsBelow(path) : [path];
  };
  const files = [...new Set(paths.flatMap(testsAt))].map((file) => withSlashes(relative(root, file)));
  return { root, files, named: (given.length > 0 && paths.every(isAmongTests)) || undefined };
}

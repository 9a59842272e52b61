import { constants, copyFileSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, normalize, parse, sep } from "node:path";
import { makeScratchDir, removeScratchDir } from "../../testing/sandbox.js";

/** The tests' name for their scratch folder is a real folder here, so a script needs no change to become a test. */
export const TEST_DIR = "__TEST_DIR__";

const MAX_COPIED_BYTES = 256 * 2 ** 20;
const MAX_COPIED_FILES = 5000;
const NEVER_INPUT = /^(?:\.git|build|cmake_build|target|duckdb|extension-ci-tools|node_modules|vcpkg\w*)$/;

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    // Most texts are no path, and some cannot be one.
    return undefined;
  }
}

const entriesOf = (dir: string) => (statOf(dir)?.isDirectory() ? readdirSync(dir, { withFileTypes: true }) : []);

/** Links to folders are not followed, as one may lead back up. */
function* filesBelow(root: string, dir: string, deep: boolean): Generator<string> {
  for (const entry of entriesOf(join(root, dir))) {
    if (!entry.isDirectory()) yield join(dir, entry.name);
    else if (deep && !NEVER_INPUT.test(entry.name)) yield* filesBelow(root, join(dir, entry.name), deep);
  }
}

/** The files that a text may name: a folder's, a pattern's, or one file with those that differ from it in ending. */
function filesMeantBy(root: string, text: string): Iterable<string> {
  const wildcard = text.search(/[*?[]/);
  const path = normalize(wildcard < 0 ? text : dirname(`${text.slice(0, wildcard)}x`));
  const stats = statOf(join(root, path));
  if (!stats || NEVER_INPUT.test(path.split(sep)[0] ?? "")) return [];
  if (stats.isDirectory()) return path !== "." || /^\S*\*\S*$/.test(text) ? filesBelow(root, path, path !== ".") : [];
  return [...filesBelow(root, dirname(path), false)].filter((file) => parse(file).name === parse(path).name);
}

/** The temporary folder of a run. DuckDB works in `cwd`, on copies of the project's files at their usual paths. */
export class WorkFolder {
  readonly root = makeScratchDir();
  readonly cwd = join(this.root, "work");
  /** The time at which each copy was made. */
  private readonly copies = new Map<string, number>();

  constructor(private readonly projectDir: string) {
    mkdirSync(this.cwd);
  }

  /** Copies what these texts name in the project. None of them may lead out of it. */
  copyInputs(texts: Iterable<string>): void {
    let bytes = 0;
    for (const text of texts) {
      for (const file of filesMeantBy(this.projectDir, text)) {
        if (this.copies.size >= MAX_COPIED_FILES) return;
        const stats = statOf(join(this.projectDir, file));
        if (this.copies.has(file) || !stats?.isFile() || bytes + stats.size > MAX_COPIED_BYTES) continue;
        bytes += stats.size;
        this.copy(file);
      }
    }
  }

  isFile(path: string): boolean {
    return statOf(join(this.cwd, path))?.isFile() ?? false;
  }

  /** Takes back what DuckDB has written, so that a script cannot lean on a file that an earlier one left. */
  restore(): void {
    const intact = new Set<string>();
    const sweep = (dir: string): boolean => {
      const kept = entriesOf(join(this.cwd, dir)).filter((entry) => {
        const file = join(dir, entry.name);
        const path = join(this.cwd, file);
        const keeps = entry.isDirectory() ? sweep(file) : this.copies.get(file) === lstatSync(path).mtimeMs;
        if (keeps) intact.add(file);
        else rmSync(path, { recursive: true, force: true, maxRetries: 3 });
        return keeps;
      });
      return kept.length > 0;
    };
    sweep(".");
    for (const file of this.copies.keys()) if (!intact.has(file)) this.copy(file);
    mkdirSync(join(this.cwd, TEST_DIR), { recursive: true });
  }

  remove(): void {
    removeScratchDir(this.root);
  }

  private copy(file: string): void {
    const target = join(this.cwd, file);
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(join(this.projectDir, file), target, constants.COPYFILE_FICLONE);
    this.copies.set(file, lstatSync(target).mtimeMs);
  }
}

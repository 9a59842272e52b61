import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import type { ProjectSummary } from "../project/summary.js";
import { cacheDir } from "../support/cache-dir.js";
import { host } from "../support/host.js";
import { packageRoot } from "../support/package-info.js";
import { run } from "../support/process.js";
import { hasReply, inputsOf } from "./cmake-reply.js";

/** Holds the path of the list that cargo writes beside a library, wherever its target folder is. */
const CARGO_LIST = "cargo-sources.txt";

const SYSTEM = /^\/(?:usr|opt|Library|Applications|nix)\/|^\w:\/Program Files/;

const namesIn = (dir: string, recursive = false): string[] =>
  existsSync(dir) ? readdirSync(dir, { recursive, encoding: "utf8" }) : [];

const foldersIn = (dir: string): string[] =>
  (existsSync(dir) ? readdirSync(dir, { withFileTypes: true }) : []).flatMap((entry) =>
    entry.isDirectory() ? join(dir, entry.name) : [],
  );

/** The files after the colon of a make rule, as compilers and cargo write it. */
function prerequisitesIn(path: string): string[] {
  const rule = existsSync(path) ? readFileSync(path, "utf8").replace(/\\\r?\n/g, " ") : "";
  const words = /:\s(.*)/.exec(rule)?.[1]?.match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])|\$(\$)/g, "$1$2"));
}

/** Ninja moves the compilers' lists into a file of its own. */
function headersOf(folder: string): string[] {
  if (existsSync(join(folder, "build.ninja"))) {
    const { stdout } = run("ninja", ["-t", "deps"], { cwd: folder });
    return Array.from(stdout.matchAll(/^ {4}(.+?)\r?$/gm), ([, path = ""]) => path);
  }
  const lists = namesIn(folder, true).filter((name) => /\.o(?:bj)?\.d$/.test(name));
  return lists.flatMap((name) => prerequisitesIn(join(folder, name)));
}

export const rememberCargoLibrary = (workDir: string, library: string): void =>
  writeFileSync(join(workDir, CARGO_LIST), library.replace(/\.\w+$/, ".d"));

function readInto(workDir: string, root: string): string[] {
  const list = join(workDir, CARGO_LIST);
  const ofCargo = existsSync(list) ? prerequisitesIn(readFileSync(list, "utf8")) : [];
  const ofCMake = foldersIn(workDir)
    .filter(hasReply)
    .flatMap((folder) => [...inputsOf(folder), ...headersOf(folder).map((path) => resolve(folder, path))]);
  return [...ofCargo.map((path) => resolve(root, path)), ...ofCMake];
}

/**
 * The files that CMake, the compilers and cargo say they read in the builds of a working tree, as absolute paths. It
 * leaves out the system's, duckext's own, and those that a build wrote. Visual Studio tells of no headers.
 */
export function filesRead({ root }: Pick<ProjectSummary, "root">): string[] {
  const files = foldersIn(join(root, "build", "duckext")).flatMap((workDir) => readInto(workDir, root));
  const isIn = (path: string) => (folder: string) => path.startsWith(resolve(folder) + sep);
  const isOwn = (path: string): boolean =>
    (!SYSTEM.test(host.slashed(path)) && !isIn(path)(join(packageRoot(), "src"))) || isIn(path)(root);
  return [...new Set(files)].filter((path) => isOwn(path) && ![join(root, "build"), cacheDir()].some(isIn(path)));
}

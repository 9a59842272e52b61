import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import type { RunResult } from "../support/process.js";
import { Repository } from "../tree/repository.js";

/** Where a commit's objects may be, and the working tree that they belong to. */
export interface Origin {
  workTree: string;
  gitDirs: string[];
}

export interface Exported {
  /** The submodules that are not in this clone at the pinned commit. */
  absent: string[];
  /** Changes when CMake could come to another result than it has cached. */
  layout: string;
}

const CMAKE_ENTRY = /^160000|(?:CMakeLists\.txt|\.cmake)$/;

/** The registry's checkout has none of the user's settings, and a hook's variables must not lead back to their tree. */
function gitIn(dir: string, ...args: string[]): RunResult {
  const inherited = Object.keys(process.env).filter((name) => name.startsWith("GIT_") && name !== "GIT_EXEC_PATH");
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_DIR: join(dir, ".git"),
    GIT_WORK_TREE: dir,
  };
  return git(dir, args, { env });
}

export function originAt(workTree: string): Origin {
  const asks = (flag: string): string[] => {
    const { ok, stdout } = new Repository(workTree).run(["rev-parse", flag]);
    return ok ? [resolve(workTree, stdout.replace(/\r?\n$/, ""))] : [];
  };
  const isClone = existsSync(join(workTree, ".git"));
  return { workTree, gitDirs: isClone ? [...new Set([...asks("--git-dir"), ...asks("--git-common-dir")])] : [] };
}

/** The export is a repository that borrows its objects, so git rewrites only the files that differ. */
function checkOut({ gitDirs }: Origin, commit: string, dir: string): RunResult {
  const stores = gitDirs.map((each) => join(each, "objects")).filter((path) => existsSync(path));
  const attempt = (): RunResult => {
    const info = join(dir, ".git", "objects", "info");
    mkdirSync(dir, { recursive: true });
    if (!existsSync(info)) gitIn(dir, "init", "--template=", ...(commit.length > 40 ? ["--object-format=sha256"] : []));
    mkdirSync(info, { recursive: true });
    // Quoted, as a path may hold a line break.
    writeFileSync(join(info, "alternates"), stores.map((path) => `${JSON.stringify(path)}\n`).join(""));
    return gitIn(dir, "reset", "--quiet", "--hard", commit);
  };
  const first = attempt();
  if (first.ok) return first;
  rmSync(dir, { recursive: true, force: true });
  return attempt();
}

/** The names of the submodules that a recursive clone would fetch, by their paths. */
function submoduleNames(dir: string): Map<string, string> {
  const { stdout } = gitIn(dir, "config", "--null", "--file=.gitmodules", "--list");
  const settings = [...stdout.matchAll(/submodule\.(.*)\.(path|update)\n([^\0]*)\0/g)];
  const skipped = settings.filter(([, , key, value]) => key === "update" && value === "none").map(([, name]) => name);
  return new Map(
    settings.flatMap(([, name = "", key, path = ""]) =>
      key === "path" && !skipped.includes(name) ? [[path.replace(/\/$/, ""), name]] : [],
    ),
  );
}

function finish(origin: Origin, dir: string, leavesOut: (path: string) => boolean): Exported {
  // What the last run's build wrote among the sources is gone now, and only CMake can write it again.
  // Cargo's folder may stay, where CMake has run cargo: it knows what is out of date.
  const layout = createHash("sha256").update(gitIn(dir, "clean", "-ffdx", "--exclude=target/").stdout && randomUUID());
  const entries = gitIn(dir, "ls-tree", "-r", "-z", "HEAD").stdout.split("\0");
  for (const entry of entries) layout.update(CMAKE_ENTRY.test(entry) ? entry : entry.slice(entry.indexOf("\t")));
  const absent: string[] = [];
  const names = submoduleNames(dir);
  for (const entry of entries) {
    const [, commit = "", path = ""] = /^160000 commit (\w+)\t(.*)/s.exec(entry) ?? [];
    if (!path) continue;
    const [name, place] = [names.get(path), join(dir, path)];
    if (name !== undefined && !leavesOut(place)) {
      const inner = originAt(join(origin.workTree, path));
      inner.gitDirs.push(...origin.gitDirs.map((each) => join(each, "modules", name)));
      if (checkOut(inner, commit, place).ok) {
        const exported = finish(inner, place, leavesOut);
        layout.update(exported.layout);
        absent.push(...exported.absent.map((each) => `${path}/${each}`));
        continue;
      }
      absent.push(path);
    }
    rmSync(place, { recursive: true, force: true });
    mkdirSync(place);
  }
  return { absent, layout: layout.digest("hex") };
}

/**
 * Makes `dir` hold a commit and its submodules, and nothing else. It reads only the clone's own objects, and writes
 * nothing there. `leavesOut` gets each submodule's folder, when the files around it are in place.
 */
export function exportCommit(
  origin: Origin,
  commit: string,
  dir: string,
  leavesOut: (path: string) => boolean,
): Exported {
  const { ok, stderr } = checkOut(origin, commit, dir);
  if (ok) return finish(origin, dir, leavesOut);
  throw new UserError(
    `git could not export ${commit.slice(0, 7)} to ${dir}: ${stderr.trim()}`,
    "A partial clone may lack that commit's files: check it out once. DUCKEXT_CACHE_DIR moves the folder.",
  );
}

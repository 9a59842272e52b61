import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import type { RunResult } from "../support/process.js";
import { type GitObject, namesInTree, parseObjects } from "./git-objects.js";

/** What the rules may ask about a project's commits. */
export interface History {
  /** The full hash of the commit that a revision names. */
  resolve(revision: string): string | undefined;
  /** Tells what `resolve` and `namesIn` are about to be asked, so that git is started once. */
  readAhead?(hashes: readonly string[], dir: string): void;
  /** The clone has every branch with its whole history, so that a commit it lacks is suspect. */
  isComplete(): boolean;
  kindOfName(name: string): "tag" | "branch" | undefined;
  /** The names in a folder of a commit, or `undefined` if there is no such commit. */
  namesIn(commit: string, dir: string): string[] | undefined;
  /** Those of the paths that git ignores and does not track. */
  ignored(paths: readonly string[]): string[];
}

const commitName = (revision: string): string => `${revision}^{commit}`;
const folderNames = (commit: string, dir: string): string[] => [`${commit}:`, `${commit}:${dir}`];

/** Read-only questions to the git repository that holds `dir`. None of them reaches the network. */
export class Repository implements History {
  private readonly objects = new Map<string, GitObject | undefined>();

  constructor(readonly dir: string) {}

  /** The repository whose root is `dir`. A source archive unpacked inside another repository has none. */
  static rootedAt(dir: string): Repository | undefined {
    return existsSync(join(dir, ".git")) ? new Repository(dir) : undefined;
  }

  run(args: readonly string[], input?: string): RunResult {
    // A hook is given these for the folder it starts in, which need not be `dir`.
    const { GIT_INDEX_FILE } = process.env;
    const env = {
      GIT_DIR: undefined,
      GIT_WORK_TREE: undefined,
      GIT_INDEX_FILE: GIT_INDEX_FILE && resolve(GIT_INDEX_FILE),
      GIT_NO_LAZY_FETCH: "1",
      GIT_ALLOW_PROTOCOL: "",
    };
    return git(this.dir, ["-c", "core.fsmonitor=false", ...args], { input, env });
  }

  private answer(...args: string[]): string | undefined {
    const { ok, stdout } = this.run(args);
    return ok ? stdout.trim() : undefined;
  }

  /** Stops with the cause when `flag` cannot work here. */
  demand(flag: string): void {
    const { ok, missing, stderr } = this.run(["rev-parse", "--git-dir"]);
    if (missing)
      throw new UserError(`${flag} needs git, which is not installed.`, "Install git, or leave the flag out.");
    if (ok) return;
    throw new UserError(
      `${flag} needs a git repository, and git cannot read one in ${this.dir}: ${stderr.trim()}`,
      `Run it in a clone, or leave ${flag} out to check the files as they are.`,
    );
  }

  /** The objects that hashes or revisions name. Each is asked for once. */
  read(names: readonly string[]): (GitObject | undefined)[] {
    const unknown = [...new Set(names)].filter((name) => !this.objects.has(name) && !/^-|[\0\r\n]/.test(name));
    const found =
      unknown.length > 0 ? parseObjects(this.run(["cat-file", "--batch"], `${unknown.join("\n")}\n`).bytes) : [];
    for (const [at, name] of unknown.entries()) this.objects.set(name, found[at]);
    return names.map((name) => this.objects.get(name));
  }

  readAhead(hashes: readonly string[], dir: string): void {
    const commits = [...hashes, ...hashes.map((hash) => hash.slice(0, 7)), "HEAD"];
    this.read([...commits.map(commitName), ...hashes.flatMap((hash) => folderNames(hash, dir))]);
  }

  resolve(revision: string): string | undefined {
    return this.read([commitName(revision)])[0]?.hash;
  }

  isComplete(): boolean {
    if (this.answer("rev-parse", "--is-shallow-repository") !== "false" || !this.resolve("HEAD")) return false;
    const refspecs = this.answer("config", "--get-regexp", "^remote\\..*\\.fetch$");
    return !refspecs || refspecs.includes("*");
  }

  kindOfName(name: string): "tag" | "branch" | undefined {
    const refs = this.answer("for-each-ref", "--format=%(refname)")?.split("\n") ?? [];
    const names = (pattern: RegExp): boolean => refs.some((ref) => pattern.exec(ref)?.[1] === name);
    return names(/^refs\/(?:heads|remotes\/[^/]+)\/(.+)/) ? "branch" : names(/^refs\/tags\/(.+)/) ? "tag" : undefined;
  }

  namesIn(commit: string, dir: string): string[] | undefined {
    const [root, folder] = this.read(folderNames(commit, dir));
    return root && (folder?.type === "tree" ? namesInTree(folder) : []);
  }

  ignored(paths: readonly string[]): string[] {
    return this.run(["check-ignore", "-z", "--stdin"], paths.join("\0")).stdout.split("\0").filter(Boolean);
  }

  /** The files and folders directly in `dir` that the next commit would change. */
  stagedNames(): Set<string> {
    const paths = this.answer("diff", "--cached", "--name-only", "--relative", "--no-renames", "-z")?.split("\0");
    return new Set(paths?.map((path) => path.split("/")[0] ?? ""));
  }
}

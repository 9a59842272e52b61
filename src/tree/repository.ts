import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import type { RunResult } from "../support/process.js";
import { nameOf } from "./paths.js";

/** What the rules may ask about a project's commits. */
export interface History {
  /** The full hash of the commit that a revision names. */
  resolve(revision: string): string | undefined;
  /** The clone has every branch with its whole history, so that a commit it lacks is suspect. */
  isComplete(): boolean;
  kindOfName(name: string): "tag" | "branch" | undefined;
  /** The names in a folder of a commit, or `undefined` if there is no such commit. */
  namesIn(commit: string, dir: string): string[] | undefined;
  /** Those of the paths that git ignores and does not track. */
  ignored(paths: readonly string[]): string[];
}

/** Read-only questions to the git repository that holds `dir`. None of them reaches the network. */
export class Repository implements History {
  private readonly commits = new Map<string, string | undefined>();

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

  resolve(revision: string): string | undefined {
    if (revision.startsWith("-") || revision.includes("\0")) return undefined;
    if (!this.commits.has(revision)) {
      this.commits.set(revision, this.answer("rev-parse", "--verify", "--quiet", `${revision}^{commit}`));
    }
    return this.commits.get(revision);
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
    const folder = dir === "" ? [] : ["--", `${dir}/`];
    return this.answer("--literal-pathspecs", "ls-tree", "--name-only", "-z", `${commit}^{commit}`, ...folder)
      ?.split("\0")
      .map(nameOf);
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

import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { REGISTRY_BRANCH, REGISTRY_REPOSITORY } from "../ecosystem/registry.js";
import { type GitRemote, isRemoteOf, remotesOf } from "../project/git-remotes.js";
import { ENTRIES_DIR } from "../project/registry.js";
import type { ScaffoldFile } from "../scaffold/template-files.js";
import { UserError } from "../support/errors.js";
import { git, gitOrThrow } from "../support/git.js";
import { plural, quote } from "../support/text.js";
import { remove } from "../support/transaction.js";
import { Files } from "../tree/files.js";
import { commitTree } from "../tree/git.js";
import { Repository } from "../tree/repository.js";
import { uncommittedPaths } from "./source.js";

export const CLONE_HELP = `Give --registry a clone of your fork of ${REGISTRY_REPOSITORY}, as \`gh repo fork ${REGISTRY_REPOSITORY} --clone\` makes.`;

/** A hook's variables would send these commands to another repository. */
const OWN_REPOSITORY = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** The branch for a submission. It has a `tip` only if it exists already. */
export interface Branch {
  name: string;
  tree: string;
  tip: string | undefined;
}

/** The user's clone of the registry. */
export class Checkout {
  readonly remotes: GitRemote[];
  /** The commit that the new branch starts from, and its files. */
  readonly base: string;
  readonly files: Files;
  readonly warnings: string[] = [];
  private readonly repository: Repository;

  constructor(
    readonly dir: string,
    base?: string,
  ) {
    if (!existsSync(join(dir, ".git")))
      throw new UserError(`${quote(dir)} is not a git checkout.`, `${CLONE_HELP} With no checkout, give --out DIR.`);
    this.repository = new Repository(dir);
    this.repository.demand("--registry");
    this.remotes = remotesOf(this.repository);
    const start = base === undefined ? this.defaultBase() : this.repository.resolve(base);
    if (!start) {
      const help = base === undefined ? CLONE_HELP : "Give --base a branch or a commit of the checkout.";
      throw new UserError(`${quote(base ?? "HEAD")} names no commit in ${quote(dir)}.`, help);
    }
    this.base = start;
    this.files = new Files(commitTree(this.repository, start), dir);
    if (this.files.tree.list(ENTRIES_DIR).size === 0)
      throw new UserError(`${quote(dir)} is not a registry checkout: it has no extensions folder.`, CLONE_HELP);
  }

  private commitsBetween(from: string, to: string): number {
    return Number(this.repository.run(["rev-list", "--count", `${from}..${to}`]).stdout);
  }

  /** The newest main branch here. HEAD may be an earlier submission, which does not belong in this pull request. */
  private defaultBase(): string | undefined {
    const { repository, remotes } = this;
    const upstream = remotes.find((remote) => isRemoteOf(remote, REGISTRY_REPOSITORY));
    const name = `${upstream?.name ?? "origin"}/${REGISTRY_BRANCH}`;
    const fetched = repository.resolve(`refs/remotes/${name}`);
    const local = repository.resolve(`refs/heads/${REGISTRY_BRANCH}`) ?? repository.resolve("refs/heads/master");
    if (!local || !fetched) return local ?? fetched ?? repository.resolve("HEAD");
    const ahead = this.commitsBetween(fetched, local);
    if (ahead === 0) return fetched;
    // Ahead of a fork is what a pull from the registry looks like.
    if (!upstream) return local;
    this.warnings.push(
      `The checkout's ${REGISTRY_BRANCH} has ${plural(ahead, "commit")} that ${name} lacks, which the pull request would hold too. --base ${name} avoids that.`,
    );
    return local;
  }

  refuseUncommitted(): void {
    const [first] = uncommittedPaths(this.repository);
    if (first === undefined) return;
    throw new UserError(
      `The checkout ${quote(this.dir)} has uncommitted changes, such as ${quote(first)}, and was left alone.`,
      "Commit them, or run `git stash --include-untracked` there. Or give --out DIR in place of --registry.",
    );
  }

  refuseBadBranchName(branch: string): void {
    if (!/^[-+]|^HEAD$|^@$/.test(branch) && this.repository.run(["check-ref-format", `refs/heads/${branch}`]).ok)
      return;
    throw new UserError(`${quote(branch)} cannot be a branch's name.`, "Give --branch a name such as add-my-ext.");
  }

  private git(args: string[], input?: string, env = {}): string {
    return gitOrThrow(this.dir, args, { input, env: { ...OWN_REPOSITORY, ...env } }).stdout.trim();
  }

  /** Through an index of its own, so that the tree differs from the base in these files and no others. */
  private treeWith(files: readonly ScaffoldFile[]): string {
    const scratch = mkdtempSync(join(tmpdir(), "duckext-index-"));
    const env = { GIT_INDEX_FILE: join(scratch, "index") };
    try {
      this.git(["read-tree", "--no-sparse-checkout", this.base], undefined, env);
      for (const { path, content } of files) {
        const blob = this.git(["hash-object", "-w", "--stdin"], content);
        this.git(["update-index", "--add", "--cacheinfo", `100644,${blob},${path}`], undefined, env);
      }
      return this.git(["write-tree"], undefined, env);
    } finally {
      remove(scratch);
    }
  }

  private newCommit(tree: string, message: string): string {
    if (!["AUTHOR", "COMMITTER"].every((role) => git(this.dir, ["var", `GIT_${role}_IDENT`]).ok)) {
      throw new UserError(
        "git does not know who you are, so it cannot commit.",
        "Set user.name and user.email with `git config --global`.",
      );
    }
    return this.git(["commit-tree", tree, "-p", this.base], message);
  }

  /**
   * Where these files go. A branch that is this very submission is used again. Any other is never moved: the name gets
   * a number, unless it is `exact`.
   */
  findBranch(files: readonly ScaffoldFile[], wanted: string, exact: boolean): Branch {
    const tree = this.treeWith(files);
    for (let attempt = 1; ; attempt++) {
      const name = attempt === 1 ? wanted : `${wanted}-${attempt}`;
      const tip = this.repository.resolve(`refs/heads/${name}`);
      if (
        !tip ||
        this.git(["log", "-1", "--no-show-signature", "--format=%T %P", tip, "--"]) === `${tree} ${this.base}`
      )
        return { name, tree, tip };
      if (exact)
        throw new UserError(`The branch ${quote(name)} exists, and holds other work.`, "Give another --branch.");
    }
  }

  /** Switches to the branch, making it first if it is new, and gives its commit. */
  commit({ name, tree, tip }: Branch, message: string): string {
    const commit = tip ?? this.newCommit(tree, message);
    this.git(["switch", "--quiet", "--no-overwrite-ignore", ...(tip ? [name] : ["--create", name, commit])]);
    return commit;
  }

  /** Whether the new branch will have this commit in its history. */
  isBasedOn(commit: string): boolean {
    return this.repository.run(["merge-base", "--is-ancestor", "--end-of-options", commit, this.base]).ok;
  }

  /** The addresses that a push to this remote goes to, as they are configured. */
  pushAddresses(remote: string): string[] {
    const valuesOf = (key: string): string[] =>
      this.repository.run(["config", "--get-all", `remote.${remote}.${key}`]).stdout.match(/.+/g) ?? [];
    const forPushes = valuesOf("pushurl");
    return forPushes.length > 0 ? forPushes : valuesOf("url");
  }
}

import { FUNCTION_CSV, REGISTRY_REPOSITORY } from "../../ecosystem/registry.js";
import { MAKEFILE_NAMES } from "../../formats/make/read.js";
import { DESCRIPTOR_NAME } from "../../project/descriptor.js";
import { ENTRIES_DIR } from "../../project/registry.js";
import { readSubmodules } from "../../project/submodules.js";
import { once } from "../../support/once.js";
import { Files } from "../../tree/files.js";
import { commitTree } from "../../tree/git.js";
import { nameOf, parentOf } from "../../tree/paths.js";
import { Repository } from "../../tree/repository.js";
import { SourceFile } from "../../tree/source-file.js";
import { type Address, githubAddress } from "./address.js";
import { AnonymousGit, type Scratch } from "./anonymous-git.js";
import { type Failure, failed, no, unknown } from "./facts.js";

export interface RemoteCommit {
  /** The folders that hold a Makefile. */
  makefileDirs: string[];
  /** Those that a recursive clone fetches. */
  submodules: { path: string; commit: string; url: string | undefined }[];
}

const FETCH = ["fetch", "--quiet", "--depth=1", "--no-tags", "--no-recurse-submodules"];

function readRefs({ ask }: Scratch): Map<string, string> | Failure {
  const listing = ask("ls-remote", "origin");
  if (failed(listing)) return listing;
  // The commit behind an annotated tag follows the tag itself, and so takes its place.
  const lines = listing.stdout.matchAll(/^([0-9a-f]{40})\t(.+?)(?:\^\{\})?$/gm);
  return new Map(Array.from(lines, ([, hash = "", name = ""]) => [name, hash]));
}

function readCommit({ ask }: Scratch, hash: string): RemoteCommit | Failure {
  const fetched = ask(...FETCH, "--filter=blob:none", "origin", hash);
  const listing = failed(fetched) ? fetched : ask("ls-tree", "-r", "-z", `${hash}^{commit}`);
  if (failed(listing)) return listing;
  const entries = listing.stdout.split("\0").map((record) => {
    const [, type, commit = "", path = ""] = /^\d+ (\w+) ([0-9a-f]{40})\t(.*)$/s.exec(record) ?? [];
    return { type, commit, path };
  });
  const has = (name: string): boolean => entries.some(({ path }) => path === name);
  const links = entries.filter(({ type }) => type === "commit");
  const blob = links.length > 0 && has(".gitmodules") ? ask("cat-file", "blob", `${hash}:.gitmodules`) : undefined;
  if (blob && failed(blob)) return unknown(blob.reason);
  const declared = readSubmodules(blob && new SourceFile(".gitmodules", ".gitmodules", blob.bytes));
  return {
    makefileDirs: entries.flatMap(({ path }) => (MAKEFILE_NAMES.includes(nameOf(path)) ? parentOf(path) : [])),
    submodules: links.flatMap(({ path, commit }) => {
      const section = declared.find((each) => each.path === path);
      return section?.skipped ? [] : { path, commit, url: section?.url };
    }),
  };
}

function readRegistry({ dir, ask }: Scratch): Files | Failure {
  const fetched = ask(...FETCH, "origin", "HEAD");
  if (failed(fetched)) return fetched;
  const tree = commitTree(new Repository(dir), "FETCH_HEAD");
  const names = [...tree.list(ENTRIES_DIR).keys()];
  if (names.length === 0) return unknown("it lists no extensions");
  // The scratch repository is about to go.
  tree.preload?.(
    names.flatMap((name) => [DESCRIPTOR_NAME, FUNCTION_CSV].map((path) => `${ENTRIES_DIR}/${name}/${path}`)),
  );
  return new Files(tree, "");
}

/** Questions to remote repositories, each asked once. */
export class Remotes {
  private readonly git: AnonymousGit;
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(settingsDir = ".") {
    this.git = new AnonymousGit(settingsDir);
  }

  private ask<Result>(address: Address, question: string, work: (scratch: Scratch) => Result | Failure) {
    const key = `${address} ${question}`;
    if (!this.answers.has(key)) this.answers.set(key, this.git.visit(address, work));
    return this.answers.get(key) as Promise<Result | Failure>;
  }

  /** From each ref's full name to its commit. */
  refs(address: Address): Promise<Map<string, string> | Failure> {
    return this.ask(address, "refs", readRefs);
  }

  async commit(address: Address, hash: string): Promise<RemoteCommit | Failure> {
    if (!/^[0-9a-f]{40}$/.test(hash)) return no("it is not a commit hash");
    return this.ask(address, hash, (scratch) => readCommit(scratch, hash));
  }

  /** The descriptors and function texts in the registry today. A failure is never the extension's. */
  readonly registry = once(async (): Promise<Files | Failure> => {
    const files = await this.git.visit(githubAddress(REGISTRY_REPOSITORY) as Address, readRegistry);
    return failed(files) ? unknown(files.reason) : files;
  });
}

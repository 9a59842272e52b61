import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import { DESCRIPTOR_NAME, Descriptor } from "../project/descriptor.js";
import { findDescriptor, namedDescriptor } from "../project/find-descriptor.js";
import { locateProject } from "../project/find-root.js";
import { findFunctionCsv } from "../project/function-csv.js";
import { isRegistry } from "../project/registry.js";
import { UserError } from "../support/errors.js";
import { gitMissing } from "../support/git.js";
import { plural, quote } from "../support/text.js";
import { diskTree } from "../tree/disk.js";
import { Files } from "../tree/files.js";
import { commitTree } from "../tree/git.js";
import { childOf } from "../tree/paths.js";
import { Repository } from "../tree/repository.js";
import type { SourceFile } from "../tree/source-file.js";
import { Stopped } from "./stopped.js";

/** The commit that is to be submitted, and what the author has written about it. */
export interface Source {
  repository: Repository;
  commit: string;
  files: Files;
  descriptor: Descriptor | undefined;
  functionCsv: SourceFile | undefined;
  warnings: string[];
}

export const short = (hash: string): string => hash.slice(0, 7);

/** The paths that `git status` lists. It leaves the index as it is. */
export function uncommittedPaths(repository: Repository): string[] {
  const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=normal"];
  const { ok, stdout, stderr } = repository.run(["--no-optional-locks", "status", ...flags]);
  if (!ok) throw new UserError(`git cannot tell the state of ${quote(repository.dir)}: ${stderr.trim()}`);
  return stdout.split("\0").flatMap((record) => record.slice(3) || []);
}

function openRepository(dir: string): Repository {
  if (!existsSync(dir) || !statSync(dir).isDirectory())
    throw new UserError(`There is no folder ${quote(dir)}.`, "Give the extension's own folder.");
  const { ok, missing, stdout, stderr } = new Repository(dir).run(["rev-parse", "--show-cdup"]);
  if (missing) throw gitMissing();
  if (!ok) {
    throw new UserError(
      `The registry builds a commit, and git cannot read a repository in ${quote(dir)}: ${stderr.trim()}`,
      "Run this in a clone of the extension, with its work committed and pushed.",
    );
  }
  const root = join(dir, stdout.trim(), ".");
  const { home, descriptor } = locateProject(dir);
  if (descriptor && resolve(home) !== resolve(root) && existsSync(join(home, "Makefile"))) {
    throw new UserError(
      `${quote(dir)} lies inside the repository at ${quote(root)}, and the registry builds only from a repository's root.`,
      "Name the folder as `build_directory` under `repo:` in the descriptor, or give the extension a repository of its own.",
    );
  }
  if (isRegistry(diskTree(root))) {
    throw new UserError(
      `${quote(root)} is a registry checkout, not an extension.`,
      "Run this in the extension's folder, and give the checkout as --registry.",
    );
  }
  return new Repository(root);
}

function resolveCommit(repository: Repository, ref: string | undefined): string {
  const commit = repository.resolve(ref ?? "HEAD");
  if (commit) return commit;
  if (ref === undefined) throw new UserError("The repository has no commit yet.", "Commit your work, and push it.");
  const twin = /^[0-9a-f]{8,}$/i.test(ref) ? repository.resolve(short(ref)) : undefined;
  throw new UserError(
    `${quote(ref)} names no commit in this repository.`,
    twin
      ? `Its first seven digits are those of ${twin}. Give that.`
      : "Give a hash, branch or tag that `git log` knows. If it is only on the remote, run `git fetch` first.",
  );
}

export function readSource(dir: string, options: { ref?: string; descriptor?: string }): Source {
  const repository = openRepository(dir);
  const commit = resolveCommit(repository, options.ref);
  const files = new Files(commitTree(repository, commit), repository.dir);
  const warnings: string[] = [];
  const changed = uncommittedPaths(repository);
  if (changed[0] !== undefined) {
    const others = changed.length > 1 ? ` and ${plural(changed.length - 1, "other path")}` : "";
    warnings.push(`Uncommitted work in ${quote(changed[0])}${others} is not part of commit ${short(commit)}.`);
  }

  const named = options.descriptor === undefined ? undefined : namedDescriptor(options.descriptor);
  const below = locateProject(dir).descriptor?.buildDirectory;
  const inside = below === undefined ? undefined : files.get(childOf(below, DESCRIPTOR_NAME));
  const committed = named ? undefined : (findDescriptor(files) ?? inside);
  // The registry never reads the descriptor from the commit, so one that `init` has just written will do.
  const diskRoot = named ? dirname(named.shown) : repository.dir;
  const disk = new Files(diskTree(diskRoot), diskRoot);
  const file = named ?? committed ?? findDescriptor(disk);
  if (file && !named && !committed)
    warnings.push(`Commit ${short(commit)} has no descriptor, so ${file.shown} is read from the working tree.`);
  const functionCsv =
    (file && !committed ? findFunctionCsv(disk, file) : undefined) ?? findFunctionCsv(files, committed);
  const descriptor = file && new Descriptor(file);
  return { repository, commit, files, descriptor, functionCsv, warnings };
}

export function demandMakefile({ commit, files }: Source, descriptor: Descriptor | undefined): void {
  const dir = descriptor?.buildDirectory;
  if (MAKEFILE_NAMES.some((name) => files.has(childOf(dir ?? "", name)))) return;
  throw new Stopped(
    `Commit ${short(commit)} has no Makefile${dir ? ` in ${quote(dir)}` : ""}, so the registry's build would fail at its first step.`,
    "Commit the Makefile, at the repository's root or in the descriptor's `build_directory`. Then push, and submit that commit.",
  );
}

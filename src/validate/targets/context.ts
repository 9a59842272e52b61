import { existsSync } from "node:fs";
import { join } from "node:path";
import { NEWEST_LINE } from "../../ecosystem/releases.js";
import { releaseNamed } from "../../fields/release.js";
import { ENTRIES_DIR, holdersIn } from "../../project/registry.js";
import { UserError } from "../../support/errors.js";
import { onceEach } from "../../support/once.js";
import { quote } from "../../support/text.js";
import { diskTree } from "../../tree/disk.js";
import { Files, type Overrides } from "../../tree/files.js";
import { commitTree, indexTree } from "../../tree/git.js";
import { Repository } from "../../tree/repository.js";
import type { Tree } from "../../tree/tree.js";
import { configFinder, readConfig } from "../config.js";
import type { ValidateOptions } from "../options.js";
import type { Settings } from "../subject.js";
import type { Reading } from "./classify.js";

/** What the targets of one run share. */
export interface Context extends Reading {
  overrides: Overrides | undefined;
  /** Two trees of one folder share it, and so read each file from git once. */
  repositoryOf(dir: string): Repository;
  settingsOf(dir: string): Settings;
}

function treeOf(repository: Repository, { ref, staged }: ValidateOptions): Tree {
  if (ref !== undefined) return commitTree(repository, ref);
  return staged ? indexTree(repository) : diskTree(repository.dir);
}

function takenNamesIn(registry: string): Settings["takenNames"] {
  if (existsSync(join(registry, ENTRIES_DIR))) return holdersIn(new Files(diskTree(registry), registry));
  throw new UserError(
    `${quote(registry)} is not a registry checkout: it has no extensions folder.`,
    "Give a clone of duckdb/community-extensions.",
  );
}

/** Refuses the options that cannot be used. */
export function contextOf(options: ValidateOptions, overrides?: Overrides): Context {
  const { config, registry, duckdb: release, ref, staged } = options;
  if (ref !== undefined && staged)
    throw new UserError("--ref and --staged name two different trees.", "Give one of them.");
  const named = release === undefined ? undefined : releaseNamed(release);
  const given = config === undefined ? undefined : readConfig(config);
  const configOf = given ? () => given : configFinder();
  const takenNames = registry === undefined ? undefined : takenNamesIn(registry);
  const repositoryOf = onceEach((dir: string) => new Repository(dir));
  return {
    options,
    repositoryOf,
    overrides,
    filesOf: (dir) => new Files(treeOf(repositoryOf(dir), options), dir, overrides),
    settingsOf(dir) {
      const config = configOf(dir);
      return { duckdb: named ?? config.duckdb ?? NEWEST_LINE.duckdb, config, takenNames };
    },
  };
}

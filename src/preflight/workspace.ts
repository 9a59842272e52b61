import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync, readdirSync, realpathSync, statSync, utimesSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Locking, withFolderLock } from "../compile/lock.js";
import { CacheUnwritable } from "../engines/cache.js";
import { cacheDir } from "../support/cache-dir.js";
import { errorCode } from "../support/errors.js";
import { makeOwnFolder, removeOwnFolder } from "../support/own-folder.js";

const KEPT_FOR_MS = 30 * 24 * 60 * 60 * 1000;

/** duckext 0.1.0 left no mark: its folder is named by a hash, and holds only an export and its builds. */
const isOlderWorkspace = (dir: string): boolean =>
  /^[\da-f]{16}$/.test(basename(dir)) &&
  existsSync(join(dir, "source", ".git", "objects", "info", "alternates")) &&
  readdirSync(dir).every((name) => name === "source" || name === "build");

function workspacesDir(): string {
  const dir = resolve(cacheDir(), "preflight");
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    throw new CacheUnwritable(`cannot be written to (${errorCode(error)})`);
  }
  // The compilers print real paths, which must be recognised as the export's.
  return realpathSync(dir);
}

function removeUnused(parent: string): void {
  for (const path of readdirSync(parent).map((name) => join(parent, name))) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEPT_FOR_MS) removeOwnFolder(path, isOlderWorkspace);
  }
}

/** Lends `work` the cache's folder for a project, which lasts from run to run. A cancelled first run leaves none. */
export async function inWorkspace<Result>(
  project: string,
  { log, cancel }: Pick<Locking, "log" | "cancel">,
  work: (dir: string) => Promise<Result>,
): Promise<Result> {
  const parent = workspacesDir();
  const dir = join(parent, createHash("sha256").update(project).digest("hex").slice(0, 16));
  const isNew = !existsSync(dir);
  return withFolderLock(dir, { log, cancel }, async () => {
    makeOwnFolder(dir, isOlderWorkspace);
    utimesSync(dir, new Date(), new Date());
    removeUnused(parent);
    try {
      return await work(dir);
    } finally {
      if (isNew && cancel.aborted) removeOwnFolder(dir);
    }
  });
}

import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  statfsSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { cacheDir } from "../support/cache-dir.js";
import { errorCode, errorMessage, UserError } from "../support/errors.js";
import { isOwnFolder, makeOwnFolder, NotOurs, type Recognise, removeOwnFolder } from "../support/own-folder.js";
import { ownerPrefix, ownerState } from "../support/owner.js";
import { withProgress } from "../support/progress.js";
import { isTaken } from "../support/transaction.js";
import type { Log } from "./engine.js";
import { isSealed, matchesSeal, seal } from "./seal.js";

const SCRATCH_PREFIX = ".partial-";
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
const FULL_BELOW_BYTES = 2 ** 20;
/** As Node, npm, pip and cargo say it. */
const NO_SPACE = /\bENOSPC\b|\bEDQUOT\b|No space left on device|Disk quota exceeded|not enough space on the disk/i;

/** The cache is full or read-only. No other way of building gets round that. */
export class CacheUnwritable extends UserError {
  constructor(reason: string) {
    super(
      `The cache in ${resolve(cacheDir())} ${reason}.`,
      "Mend that, or set DUCKEXT_CACHE_DIR to a folder that you can write to and that has room.",
    );
  }
}

/** Something that is installed into a folder of the cache on first use. */
export interface CacheEntry {
  dir: string;
  /** For messages, as in `DuckDB v1.5.6`. */
  title: string;
  install(staging: string): void;
  /** A quick test of what the seal cannot see, such as a Python that has gone. */
  usable?(dir: string): boolean;
  /** Asked once, before a folder is sealed: after an install, and of one that an older duckext left. */
  works?(dir: string): boolean;
}

/** Before folders were marked, an entry had a seal or at least an engine's manifest, and a scratch folder had this form. */
export const isOlderEntry: Recognise = (dir) => {
  const names = readdirSync(dir);
  if (/^\.partial-\w{6}$/.test(basename(dir))) return names.every((name) => name === "new" || name === "damaged");
  const hasManifest =
    names.includes("engine.json") && /"libraryBytes":/.test(readFileSync(join(dir, "engine.json"), "utf8"));
  return hasManifest || isSealed(dir);
};

/** Clears away what killed installs left. One whose process cannot be asked after may be running for a while yet. */
function removeAbandoned(parent: string): void {
  try {
    for (const name of readdirSync(parent).filter((entry) => entry.startsWith(SCRATCH_PREFIX))) {
      const { mtimeMs } = statSync(join(parent, name));
      const hasEnded = ownerState(name.slice(SCRATCH_PREFIX.length), mtimeMs) === "ended";
      if (hasEnded || Date.now() - mtimeMs > ABANDONED_AFTER_MS) removeOwnFolder(join(parent, name), isOlderEntry);
    }
  } catch {
    // The next run tries again.
  }
}

const isFree = (dir: string): boolean =>
  !isTaken(dir) || isOwnFolder(dir, () => readdirSync(dir).length === 0 || isOlderEntry(dir));

function tryRename(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}

function makeScratch(parent: string): string {
  try {
    mkdirSync(parent, { recursive: true });
    removeAbandoned(parent);
    const scratch = mkdtempSync(join(parent, SCRATCH_PREFIX + ownerPrefix()));
    makeOwnFolder(scratch);
    return scratch;
  } catch (error) {
    const isFull = NO_SPACE.test(errorMessage(error));
    throw new CacheUnwritable(isFull ? "is full" : `cannot be written to (${errorCode(error)})`);
  }
}

function isFull(dir: string): boolean {
  const { blocks, bavail, bsize } = statfsSync(dir);
  // Some file systems tell no size at all.
  return blocks > 0 && bavail * bsize < FULL_BELOW_BYTES;
}

/**
 * Fills a private folder and renames it to `dir`, so `dir` is never seen half-made and no lock can go stale. Of two
 * processes that race, the first to finish wins. A `dir` that is there but not `usable` is replaced, if we made it.
 */
export function fillCacheEntry(dir: string, fill: (staging: string) => void, usable: () => boolean): void {
  const scratch = makeScratch(dirname(dir));
  try {
    if (!isFree(dir)) throw new NotOurs(dir);
    const staging = join(scratch, "new");
    mkdirSync(staging);
    fill(staging);
    // npm reports success though it has cut files short.
    if (isFull(scratch)) throw new CacheUnwritable("is full");
    makeOwnFolder(staging, () => true);
    if (tryRename(staging, dir) || usable()) return;
    if (!isFree(dir)) throw new NotOurs(dir);
    tryRename(dir, join(scratch, "damaged"));
    if (!usable()) renameSync(staging, dir);
  } catch (error) {
    if (usable()) return;
    throw NO_SPACE.test(errorMessage(error)) || isFull(scratch) ? new CacheUnwritable("is full") : error;
  } finally {
    removeOwnFolder(scratch);
  }
}

/** Whether an entry is there, and as it was installed. */
export function isCached({ dir, usable = () => true, works = () => true }: Omit<CacheEntry, "install">): boolean {
  if (!existsSync(dir) || !statSync(dir).isDirectory() || !usable(dir)) return false;
  if (isSealed(dir)) return matchesSeal(dir);
  if (!works(dir)) return false;
  // A seal would make the folder ours to replace.
  if (isOwnFolder(dir, isOlderEntry)) seal(dir);
  return true;
}

/** Installs an entry that is absent or damaged, and gives its folder. */
export function ensureCached(entry: CacheEntry, log: Log): string {
  const { dir, title, install, works = () => true } = entry;
  removeAbandoned(dirname(dir));
  if (isCached(entry)) return dir;
  if (isOwnFolder(dir, isOlderEntry)) log(`The cache's copy of ${title} is damaged, so it is installed again`);
  const fill = (staging: string): void => {
    install(staging);
    if (!works(staging)) {
      throw new UserError(`${title} was installed, but does not run on this machine.`, "Try another release.");
    }
    seal(staging);
  };
  withProgress(`Installing ${title}`, () => fillCacheEntry(dir, fill, () => isCached(entry)));
  return dir;
}

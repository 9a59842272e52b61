import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const SCRATCH_PREFIX = ".partial-";
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

const remove = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });

/** Clears away what interrupted installs left. A younger folder may belong to one that is still running. */
function removeAbandoned(parent: string): void {
  for (const name of readdirSync(parent).filter((entry) => entry.startsWith(SCRATCH_PREFIX))) {
    const stats = statSync(join(parent, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) remove(join(parent, name));
  }
}

function tryRename(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}

/**
 * Fills a private folder and renames it to `dir`, so `dir` is never seen half-made and no lock can go stale. Of two
 * processes that race, the first to finish wins. A `dir` that is there but not `usable` is replaced.
 */
export function fillCacheEntry(dir: string, fill: (staging: string) => void, usable: () => boolean): void {
  const parent = dirname(dir);
  mkdirSync(parent, { recursive: true });
  removeAbandoned(parent);
  const scratch = mkdtempSync(join(parent, SCRATCH_PREFIX));
  try {
    const staging = join(scratch, "new");
    mkdirSync(staging);
    fill(staging);
    if (tryRename(staging, dir) || usable()) return;
    tryRename(dir, join(scratch, "damaged"));
    if (!usable()) renameSync(staging, dir);
  } catch (error) {
    if (!usable()) throw error;
  } finally {
    remove(scratch);
  }
}

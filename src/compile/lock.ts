import { mkdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import type { Log } from "../engines/engine.js";
import { errorCode } from "../support/errors.js";

const POLL_MS = 100;

export interface Locking {
  log: Log;
  cancel: AbortSignal;
  /** A lock that was not renewed for so long is taken for a killed process's. Only a free event loop renews it. */
  staleSeconds: number;
}

async function acquire(dir: string, { log, cancel, staleSeconds }: Locking): Promise<() => Promise<void>> {
  for (let isFirstTry = true; ; isFirstTry = false) {
    cancel.throwIfAborted();
    mkdirSync(dir, { recursive: true });
    try {
      // Losing the lock, as when the user removes build/, is no reason to crash.
      return await lockfile.lock(dir, { stale: staleSeconds * 1000, onCompromised: () => {} });
    } catch (error) {
      if (errorCode(error) !== "ELOCKED") throw error;
    }
    if (isFirstTry) log(`Waiting for another duckext that is working in ${dir}`);
    await sleep(POLL_MS);
  }
}

/** Makes the folder, and runs `work` when no other process is working in it. */
export async function withFolderLock<Result>(
  dir: string,
  locking: Locking,
  work: () => Promise<Result>,
): Promise<Result> {
  const release = await acquire(dir, locking);
  try {
    return await work();
  } finally {
    await release().catch(() => {});
  }
}

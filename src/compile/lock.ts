import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../engines/engine.js";
import { errorCode } from "../support/errors.js";
import { ownerPrefix, ownerState } from "../support/owner.js";
import { withProgress } from "../support/progress.js";

const POLL_MS = 100;
const RENEW_MS = 5000;
const CLAIM = /^\d+-\w+-[\da-f-]{36}$/;

/**
 * How long a claim lasts without being renewed, which an install can hold up. Nothing else tells the fate of a process
 * on another machine, or that a dead one's number has been given out again.
 */
const LASTS_MS = { ended: Number.NEGATIVE_INFINITY, unknown: 2 * 60_000, running: 30 * 60_000 };

export interface Locking {
  log: Log;
  cancel: AbortSignal;
}

/** Removes the claim if its process has gone. No two claims share a name, so any number of processes may do that. */
function isHeld(lock: string, name: string): boolean {
  const renewedAt = CLAIM.test(name) && statSync(join(lock, name), { throwIfNoEntry: false })?.mtimeMs;
  if (typeof renewedAt !== "number") return false;
  if (Date.now() - renewedAt < LASTS_MS[ownerState(name, renewedAt)]) return true;
  rmSync(join(lock, name), { force: true });
  return false;
}

/** A process holds the lock if it finds no other claim after making its own. Two that meet both step back. */
function tryToClaim(lock: string, own: string): boolean {
  try {
    mkdirSync(lock, { recursive: true });
    writeFileSync(join(lock, own), "");
  } catch (error) {
    // The last holder has just removed the folder.
    if (errorCode(error) === "ENOENT") return false;
    throw error;
  }
  if (!readdirSync(lock).some((name) => name !== own && isHeld(lock, name))) return true;
  rmSync(join(lock, own), { force: true });
  return false;
}

/** Losing the lock, as when the user removes build/, is no reason to crash. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {}
}

/** Makes the folder, and runs `work` when no other process is working in it. */
export async function withFolderLock<Result>(
  dir: string,
  { log, cancel }: Locking,
  work: () => Promise<Result>,
): Promise<Result> {
  const [lock, own] = [`${dir}.lock`, ownerPrefix() + randomUUID()];
  cancel.throwIfAborted();
  mkdirSync(dir, { recursive: true });
  if (!tryToClaim(lock, own)) {
    log(`Waiting for another duckext that is working in ${dir}`);
    await withProgress("Waiting", async () => {
      do {
        await sleep(POLL_MS * (0.5 + Math.random()));
        cancel.throwIfAborted();
      } while (!tryToClaim(lock, own));
    });
  }
  const renewal = setInterval(() => quietly(() => utimesSync(join(lock, own), new Date(), new Date())), RENEW_MS);
  try {
    mkdirSync(dir, { recursive: true });
    return await work();
  } finally {
    clearInterval(renewal);
    quietly(() => {
      rmSync(join(lock, own));
      rmdirSync(lock);
    });
  }
}

import { statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { NEWEST_LINE, RELEASE_LINES } from "../ecosystem/releases.js";
import { MACHINE } from "../support/host.js";
import { makeOwnFolder } from "../support/own-folder.js";
import type { Engine, Log } from "./engine.js";
import { enginesDir, ensureEngine, findEngine } from "./ensure.js";
import { pythonFor } from "./install-python.js";
import { NeedsPython } from "./python.js";
import { IndexUnreachable } from "./unreachable.js";

const ASK_AGAIN_AFTER_MS = 24 * 60 * 60 * 1000;

/** A release that this machine cannot run, with why and the cure. */
export interface PassedOver {
  release: string;
  message: string;
  help: string | undefined;
}

/** Without a Python, every run would ask npm for the release again, and would fail offline. */
function ensureOrRecall(release: string, log: Log): Engine {
  const note = join(enginesDir(), `not-on-npm-${release}-${MACHINE}`);
  const askedAt = statSync(note, { throwIfNoEntry: false })?.mtimeMs;
  const cached = askedAt === undefined ? undefined : findEngine(release);
  if (cached) return cached;
  if (askedAt !== undefined && Date.now() - askedAt < ASK_AGAIN_AFTER_MS) pythonFor(release);
  try {
    return ensureEngine(release, log);
  } catch (error) {
    if (error instanceof IndexUnreachable && askedAt !== undefined) pythonFor(release);
    if (error instanceof NeedsPython) {
      makeOwnFolder(note);
      utimesSync(note, new Date(), new Date());
    }
    throw error;
  }
}

/** The newest release, or without a Python for that, the newest of the registry's that this machine can run. */
export function ensureNewestEngine(log: Log): { engine: Engine; passedOver?: PassedOver } {
  try {
    return { engine: ensureOrRecall(NEWEST_LINE.duckdb, log) };
  } catch (error) {
    if (!(error instanceof NeedsPython)) throw error;
    const passedOver = { release: NEWEST_LINE.duckdb, message: error.message, help: error.installHelp };
    for (const { duckdb } of RELEASE_LINES.slice(1)) {
      try {
        return { engine: ensureEngine(duckdb, log), passedOver };
      } catch (older) {
        if (!(older instanceof NeedsPython)) throw older;
      }
    }
    throw error;
  }
}

import { setMaxListeners } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Failure, TestFailure } from "../engines/failure.js";
import type { Panic } from "../engines/panic.js";
import type { Sessions } from "../engines/sessions.js";
import { plural } from "../support/text.js";
import { type Extension, TestDatabase } from "./database.js";
import { type Outcome, outcomeOf } from "./outcome.js";

/** What every test of one extension on one release shares. */
export interface TestSetup {
  sessions: Sessions;
  extension: Extension;
  /** The folder that the test files' names start from, and the one that they run in. */
  root: string;
  projectDir: string;
  /** What the Makefile exports, over the current environment. */
  env: Readonly<Record<string, string | undefined>>;
  timeoutSeconds: number;
  cancel: AbortSignal;
}

export interface Sandbox {
  database: TestDatabase;
  scratchDir: string;
  /** Fires at the time limit, and on Ctrl-C. */
  signal: AbortSignal;
}

export const SCRATCH_PREFIX = "duckext-test-";

export const makeScratchDir = (): string => realpathSync(mkdtempSync(join(tmpdir(), SCRATCH_PREFIX)));
export const removeScratchDir = (dir: string): void => rmSync(dir, { recursive: true, force: true, maxRetries: 3 });

/** A panic that is caught becomes a SQL error, which has its message but not its place. */
function withPanic(failure: Failure, panic: Panic | undefined): Failure {
  const said = [failure.detail, ...(failure.diff ?? [])].join("\n");
  return panic && !failure.stopped && said.includes(panic.message) ? { ...failure, frames: panic.frames } : failure;
}

/** Gives a test its own database, scratch folder and time limit, and takes them away again. */
export async function inSandbox(
  setup: TestSetup,
  workIn: "project" | "scratch",
  test: (sandbox: Sandbox) => Promise<Outcome>,
): Promise<Outcome> {
  const { sessions, extension, projectDir, timeoutSeconds, cancel } = setup;
  cancel.throwIfAborted();
  const scratchDir = makeScratchDir();
  const limit = new AbortController();
  const { signal } = limit;
  // Every iteration of a concurrent loop may listen.
  setMaxListeners(0, signal);
  const message = `still running after ${plural(timeoutSeconds, "second")}, the limit that --timeout sets`;
  const timer = setTimeout(
    () => limit.abort(new TestFailure({ message, stopped: "time limit" })),
    timeoutSeconds * 1000,
  );
  const passOnCancel = (): void => limit.abort(cancel.reason);
  cancel.addEventListener("abort", passOnCancel);

  const cwd = workIn === "project" ? projectDir : scratchDir;
  const database = new TestDatabase({ sessions, extension, cwd, scratchDir, signal });
  try {
    const outcome = await outcomeOf(async () => {
      const ended = await test({ database, scratchDir, signal });
      if (ended.status !== "failed") await database.close();
      return ended;
    });
    if (outcome.status !== "failed") return outcome;
    return { ...outcome, failure: withPanic(outcome.failure, await database.kill()) };
  } finally {
    clearTimeout(timer);
    cancel.removeEventListener("abort", passOnCancel);
    await database.kill();
    try {
      removeScratchDir(scratchDir);
    } catch {
      // Windows keeps a file that the extension still holds open.
      await sessions.retire();
      removeScratchDir(scratchDir);
    }
  }
}

import { setMaxListeners } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Engine } from "../engines/engine.js";
import { TestFailure } from "../engines/failure.js";
import { plural } from "../support/text.js";
import { type Extension, TestDatabase } from "./database.js";
import { type Outcome, outcomeOf } from "./outcome.js";

/** What every test of one extension on one release shares. */
export interface TestSetup {
  engine: Engine;
  extension: Extension;
  projectDir: string;
  timeoutSeconds: number;
  cancel: AbortSignal;
}

export interface Sandbox {
  database: TestDatabase;
  scratchDir: string;
  /** Fires at the time limit, and on Ctrl-C. */
  signal: AbortSignal;
}

/** Gives a test its own DuckDB process, scratch folder and time limit, and takes them away again. */
export async function inSandbox(
  setup: TestSetup,
  workIn: "project" | "scratch",
  test: (sandbox: Sandbox) => Promise<Outcome>,
): Promise<Outcome> {
  const { engine, extension, projectDir, timeoutSeconds, cancel } = setup;
  cancel.throwIfAborted();
  const scratchDir = realpathSync(mkdtempSync(join(tmpdir(), "duckext-test-")));
  const limit = new AbortController();
  const { signal } = limit;
  // Every iteration of a concurrent loop may listen.
  setMaxListeners(0, signal);
  const message = `still running after ${plural(timeoutSeconds, "second")}, the limit that --timeout sets`;
  const timer = setTimeout(() => limit.abort(new TestFailure({ message })), timeoutSeconds * 1000);
  const passOnCancel = (): void => limit.abort(cancel.reason);
  cancel.addEventListener("abort", passOnCancel);

  const cwd = workIn === "project" ? projectDir : scratchDir;
  const database = new TestDatabase({ engine, extension, cwd, scratchDir, signal });
  try {
    return await outcomeOf(async () => {
      const outcome = await test({ database, scratchDir, signal });
      if (outcome.status !== "failed") await database.close().catch(blameShutdown);
      return outcome;
    });
  } finally {
    clearTimeout(timer);
    cancel.removeEventListener("abort", passOnCancel);
    await database.kill();
    rmSync(scratchDir, { recursive: true, force: true, maxRetries: 3 });
  }
}

function blameShutdown(error: unknown): never {
  if (!(error instanceof TestFailure)) throw error;
  throw new TestFailure({ ...error.failure, message: `while closing the database: ${error.message}` });
}

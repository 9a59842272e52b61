import { plural } from "../support/text.js";
import type { Engine } from "./engine.js";
import { type Failure, TestFailure } from "./failure.js";
import { type Launch, Session } from "./session.js";

const EXIT_HELP = "Look at the extension's destructors, its atexit handlers and the threads that it leaves running.";

/**
 * The process for one test after another. Starting one costs more than most tests do, so the first starts at once,
 * while the compiler runs, and each serves until a test kills it.
 */
export class Sessions {
  /** While set, a process serves one database only. */
  isolating = false;
  /** How often a process was taken that had served before. */
  reuses = 0;
  /** The first failure of a process that is no one test's. */
  failure: Failure | undefined;
  private idle: Session | undefined;
  private isUsed = false;

  constructor(
    readonly engine: Engine,
    private readonly launch: Launch,
    private readonly exitSeconds: number,
  ) {
    this.idle = new Session(engine, launch);
  }

  take(): Session {
    const session = this.idle ?? new Session(this.engine, this.launch);
    if (this.isUsed) {
      this.reuses++;
      session.forgetOutput();
    }
    [this.idle, this.isUsed] = [undefined, false];
    return session;
  }

  /** Takes back a session whose databases are closed. */
  async release(session: Session): Promise<void> {
    [this.idle, this.isUsed] = [session, true];
    if (this.isolating) await this.retire();
  }

  /** Lets a used process exit, so that the next test gets a new one. */
  async retire(): Promise<void> {
    const session = this.isUsed ? this.take() : undefined;
    const message = `DuckDB had not exited after ${plural(this.exitSeconds, "second")}`;
    const timer = setTimeout(() => session?.kill(new TestFailure({ message })), this.exitSeconds * 1000);
    try {
      await session?.end();
    } catch (error) {
      if (!(error instanceof TestFailure)) throw error;
      this.failure ??= { ...error.failure, message: `as the process ended: ${error.message}`, help: EXIT_HELP };
    } finally {
      clearTimeout(timer);
    }
  }

  async kill(): Promise<void> {
    await this.idle?.kill();
  }
}

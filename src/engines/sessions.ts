import { plural } from "../support/text.js";
import type { Engine } from "./engine.js";
import { type Failure, TestFailure } from "./failure.js";
import { type Launch, Session } from "./session.js";

/**
 * The process for one test after another. Starting one costs more than most tests do, so the first starts at once,
 * while the compiler runs, and each serves until a test kills it.
 */
export class Sessions {
  /** While set, a process serves one database only. */
  isolating = false;
  /** How often a process was taken that had served before. */
  reuses = 0;
  private idle: Session | undefined;
  private isUsed = false;
  private exitFailure: Failure | undefined;

  constructor(
    readonly engine: Engine,
    private readonly launch: Launch,
    private readonly exitSeconds: number,
  ) {
    this.idle = new Session(engine, launch);
  }

  take(): Session {
    const session = this.idle ?? new Session(this.engine, this.launch);
    if (this.isUsed) this.reuses++;
    [this.idle, this.isUsed] = [undefined, false];
    return session;
  }

  /** Takes back a session whose databases are closed. */
  async release(session: Session): Promise<void> {
    [this.idle, this.isUsed] = [session, true];
    if (this.isolating) await this.retire();
  }

  /** Lets a used process exit, so that the next test gets a new one. Gives what went wrong in any exit so far. */
  async retire(): Promise<Failure | undefined> {
    const session = this.isUsed ? this.take() : undefined;
    const message = `DuckDB had not exited after ${plural(this.exitSeconds, "second")}`;
    const timer = setTimeout(() => session?.kill(new TestFailure({ message })), this.exitSeconds * 1000);
    try {
      await session?.end();
    } catch (error) {
      if (!(error instanceof TestFailure)) throw error;
      this.exitFailure ??= error.failure;
    } finally {
      clearTimeout(timer);
    }
    return this.exitFailure;
  }

  async kill(): Promise<void> {
    await this.idle?.kill();
  }
}

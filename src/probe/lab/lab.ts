import { join } from "node:path";
import type { Engine } from "../../engines/engine.js";
import { TestFailure } from "../../engines/failure.js";
import type { Reply, Request } from "../../engines/protocol.js";
import { type Launch, Session } from "../../engines/session.js";
import { sqlString, withoutExcerpt } from "../../engines/sql.js";
import { UserError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { plural } from "../../support/text.js";
import { type Answer, answerOfError, answerOfTable, asBytes } from "./answer.js";
import type { WorkFolder } from "./folder.js";
import { residentBytes } from "./memory.js";

export interface Limits {
  /** For one statement. */
  seconds: number;
  /** For the whole process. */
  megabytes: number;
}

export interface LabOptions {
  engine: Engine;
  launch: Launch;
  /** The same before a sanitizer was set up in it. */
  plainLaunch: Launch;
  /** The binary that each database loads. Without it, a script's setup does that. */
  extension: string | undefined;
  folder: WorkFolder;
  limits: Limits;
  cancel: AbortSignal;
  /** Keeps a second process started, so that a restart costs no wait. */
  keepsSpare?: boolean;
}

/** All that a new database needs to answer one query. */
export interface Script {
  /** The author's statements that the call depends on. */
  setup?: readonly string[] | undefined;
  /** Our own, which may run again and again. */
  prepare?: readonly string[] | undefined;
  query: string;
}

const ADDRESS = { database: "probed", connection: "main" };
const START_SECONDS = 120;
const MEMORY_POLL_MS = host.system === "linux" ? 50 : 500;

const NOTHING: Answer = { is: "rows", rows: [] };

class OverLimit extends Error {}

/** Runs scripts in a DuckDB process within the limits, and starts another when one has died. */
export class Lab {
  private session: Session | undefined;
  private spare: Session | undefined;
  /** The setup that the open database has had. `undefined` when none is open, or it is beyond use. */
  private setup: string[] | undefined;
  private prepared = "";
  private lastSeconds = 0;
  private readonly stopOnCancel = (): void => void this.session?.kill(this.options.cancel.reason);

  constructor(readonly options: LabOptions) {
    options.cancel.addEventListener("abort", this.stopOnCancel);
  }

  async ask({ setup = [], prepare = [], query }: Script): Promise<Answer> {
    const answer = await this.guarded(async () => {
      const failed = (await this.setUp(setup)) ?? (await this.prepare(prepare));
      if (failed) return failed;
      const start = performance.now();
      const { table, error = "" } = await this.send({ action: "query", ...ADDRESS, sql: asBytes(query) }).finally(
        () => {
          this.lastSeconds = (performance.now() - start) / 1000;
        },
      );
      return table ? answerOfTable(table) : answerOfError(withoutExcerpt(error));
    });
    // DuckDB answers nothing more after one.
    if (answer.is === "internal error") await this.restart();
    return answer;
  }

  /** The next script runs in a new process. */
  async restart(): Promise<void> {
    await this.session?.kill();
    this.session = this.setup = undefined;
  }

  /** Closes the database and lets the process exit in order, which shows damaged memory and leaks. */
  finish(): Promise<Answer> {
    return this.guarded(async () => {
      await this.send({ action: "close" });
      await this.watched((session) => session.end(), START_SECONDS);
      await this.restart();
      return NOTHING;
    });
  }

  /** Whether this many times the last query's work would stay well within the time limit. */
  canAfford(times: number): boolean {
    return this.lastSeconds * times < this.options.limits.seconds / 2;
  }

  residentBytes(): Promise<number | undefined> {
    return residentBytes(this.session?.pid);
  }

  async stop(): Promise<void> {
    this.options.cancel.removeEventListener("abort", this.stopOnCancel);
    await Promise.all([this.restart(), this.spare?.kill()]);
  }

  private async guarded(work: () => Promise<Answer>): Promise<Answer> {
    try {
      return await work();
    } catch (error) {
      await this.restart();
      if (error instanceof OverLimit) return { is: "over limit", limit: error.message };
      if (!(error instanceof TestFailure)) throw error;
      if (error.failure.stopped === "crash") return { is: "crash", failure: error.failure };
      throw new UserError(`${error.message}.`, "`duckext doctor` checks this machine.");
    }
  }

  private async setUp(wanted: readonly string[]): Promise<Answer | undefined> {
    if (!this.setup?.every((statement, at) => statement === wanted[at])) await this.open();
    const done = this.setup ?? [];
    for (const statement of wanted.slice(done.length)) {
      this.prepared = "";
      const answer = await this.guarded(async () => (await this.run(statement)) ?? NOTHING);
      if (answer.is === "internal error") await this.restart();
      if (answer.is !== "rows") {
        return { is: "refused", error: "error" in answer ? answer.error : answer.is, setupIndex: done.length };
      }
      done.push(statement);
    }
    return undefined;
  }

  private async prepare(statements: readonly string[]): Promise<Answer | undefined> {
    const wanted = statements.join(";");
    if (wanted === this.prepared) return undefined;
    const undo = this.prepared.includes("SET threads") ? ["SET threads = 1"] : [];
    this.prepared = "";
    for (const statement of [...undo, ...statements]) {
      const failed = await this.run(statement);
      if (failed) return failed;
    }
    this.prepared = wanted;
    return undefined;
  }

  private async open(): Promise<void> {
    const { engine, launch, folder, extension, limits, keepsSpare } = this.options;
    // A crash here is no fault of the script that comes next.
    if (this.session) await this.guarded(() => this.send({ action: "close" }).then(() => NOTHING));
    if (!this.session) {
      this.session = this.spare ?? new Session(engine, launch);
      this.spare = keepsSpare ? new Session(engine, launch) : undefined;
    }
    folder.restore();
    const settings = {
      allow_unsigned_extensions: "true",
      autoinstall_known_extensions: "false",
      secret_directory: join(folder.cwd, ".secrets"),
      temp_directory: join(folder.cwd, ".spill"),
      max_temp_directory_size: `${limits.megabytes}MB`,
      memory_limit: `${limits.megabytes / 2}MB`,
      // One thread makes the order of rows and of partial states repeatable.
      threads: "1",
      // It packs a text to the length that DuckDB expects of a sound function, which would garble a wrong answer.
      disabled_optimizers: "compressed_materialization",
    };
    const open = { action: "open", database: ADDRESS.database, path: ":memory:", settings, cwd: folder.cwd } as const;
    let { error } = await this.send(open, START_SECONDS);
    if (error === undefined && extension) {
      ({ error } = await this.send({ action: "run", ...ADDRESS, sql: `LOAD ${sqlString(extension)}` }, START_SECONDS));
    }
    if (error !== undefined) throw new UserError(`DuckDB ${engine.release} could not be set up: ${error}`);
    [this.setup, this.prepared] = [[], ""];
  }

  private async run(sql: string): Promise<Answer | undefined> {
    const seconds = /^LOAD /.test(sql) ? START_SECONDS : undefined;
    const { error } = await this.send({ action: "run", ...ADDRESS, sql }, seconds);
    return error === undefined ? undefined : answerOfError(withoutExcerpt(error));
  }

  private send(request: Request, seconds = this.options.limits.seconds): Promise<Reply> {
    return this.watched((session) => {
      session.forgetOutput();
      return session.request(request);
    }, seconds);
  }

  private async watched<Result>(work: (session: Session) => Promise<Result>, seconds: number): Promise<Result> {
    const { session, options } = this;
    options.cancel.throwIfAborted();
    if (!session) throw new Error("no DuckDB process is running");
    const { megabytes } = options.limits;
    const clock = setTimeout(() => session.kill(new OverLimit(plural(seconds, "second"))), seconds * 1000);
    const isTooLarge = async (): Promise<boolean> => ((await residentBytes(session.pid)) ?? 0) > megabytes * 1e6;
    const gauge = setInterval(async () => {
      if (await isTooLarge()) await session.kill(new OverLimit(`${megabytes} MB of memory`));
    }, MEMORY_POLL_MS);
    try {
      return await work(session);
    } finally {
      clearTimeout(clock);
      clearInterval(gauge);
    }
  }
}

/** Gives `work` a lab of its own, and ends its processes afterwards. */
export async function inLab<Result>(options: LabOptions, work: (lab: Lab) => Promise<Result>): Promise<Result> {
  const lab = new Lab(options);
  try {
    return await work(lab);
  } finally {
    await lab.stop();
  }
}

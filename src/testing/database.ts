import { join } from "node:path";
import { blame, TestFailure } from "../engines/failure.js";
import type { Panic } from "../engines/panic.js";
import type { Reply, Table } from "../engines/protocol.js";
import type { Session } from "../engines/session.js";
import type { Sessions } from "../engines/sessions.js";
import { sqlIdentifier, sqlString, withoutExcerpt } from "../engines/sql.js";
import type { Dialect } from "./dialect.js";

export interface Extension {
  name: string;
  /** Absolute. */
  path: string;
}

export interface DatabaseFile {
  path: string;
  readOnly?: boolean;
  storageVersion?: string | undefined;
}

export interface DatabaseOptions {
  sessions: Sessions;
  extension: Extension;
  cwd: string;
  scratchDir: string;
  signal: AbortSignal;
}

export const IN_MEMORY = ":memory:";
/** The connection of records that name none. No record can spell it. */
export const MAIN_CONNECTION = " main";

const TESTED = "tested";
const HELPER = "helper";
const NO_DOWNLOADS = { autoinstall_known_extensions: "false" };

/** The database that one test works on. It takes a process at the first use. */
export class TestDatabase {
  private file: DatabaseFile = { path: IN_MEMORY };
  private session: Session | undefined;
  private opened: Promise<Session> | undefined;
  private helperOpened: Promise<unknown> | undefined;
  private readonly required = new Set<string>();

  constructor(private readonly options: DatabaseOptions) {
    options.signal.addEventListener("abort", () => this.session?.kill(options.signal.reason));
  }

  /** Gives DuckDB's error message, if there is one. */
  async run(sql: string, connection = MAIN_CONNECTION): Promise<string | undefined> {
    const session = await this.ready();
    return (await session.request({ action: "run", database: TESTED, connection, sql })).error;
  }

  async query(sql: string, connection = MAIN_CONNECTION, result?: Dialect["countedResult"]): Promise<Table> {
    const session = await this.ready();
    const reply = await session.request({ action: "query", database: TESTED, connection, sql, result });
    return tableOf(reply, "the query failed");
  }

  /** Gives `undefined` where DuckDB gives an error. */
  async tryQuery(sql: string): Promise<Table | undefined> {
    const session = await this.ready();
    const { table } = await session.request({ action: "query", database: TESTED, connection: MAIN_CONNECTION, sql });
    return table ?? undefined;
  }

  /** Asks a second, empty database, which nothing that the test does can disturb. */
  async ask(sql: string, failureMessage: string, connection = MAIN_CONNECTION): Promise<Table> {
    const session = await this.ready();
    this.helperOpened ??= session.request({
      action: "open",
      database: HELPER,
      path: IN_MEMORY,
      settings: NO_DOWNLOADS,
      cwd: this.options.cwd,
    });
    await this.helperOpened;
    return tableOf(await session.request({ action: "query", database: HELPER, connection, sql }), failureMessage);
  }

  async disconnect(connection = MAIN_CONNECTION): Promise<void> {
    await (await this.ready()).request({ action: "disconnect", database: TESTED, connection });
  }

  /** Loads an extension, now and whenever the database opens again. Gives false if another one is not installed. */
  async require(name: string): Promise<boolean> {
    const { extension } = this.options;
    const isOwn = name === extension.name.toLowerCase();
    const error = await this.run(`LOAD ${sqlString(isOwn ? extension.path : name)}`);
    if (error !== undefined && isOwn) throw new TestFailure({ message: `${name} does not load`, detail: error });
    if (error === undefined) this.required.add(name);
    return error === undefined;
  }

  async requireOwn(): Promise<void> {
    await this.require(this.options.extension.name.toLowerCase());
  }

  async open(file: DatabaseFile, loadExtensions = true): Promise<void> {
    await this.close();
    this.file = file;
    await this.ready();
    if (loadExtensions) for (const name of this.required) await this.require(name);
  }

  /** Opens the same file again, with the settings that the test has changed. */
  async restart(loadExtensions: boolean): Promise<void> {
    const before = await this.settings();
    await this.open(this.file, loadExtensions);
    const after = await this.settings();
    for (const [name, value] of before) {
      // A setting that can no longer be made, such as the schema of a detached database, is let go.
      if (value !== null && value !== after.get(name))
        await this.run(`SET ${sqlIdentifier(name)} = ${sqlString(value)}`);
    }
  }

  /** Shuts DuckDB down in order, so that a crash in the extension's clean-up is seen. */
  async close(): Promise<void> {
    const { session } = this;
    if (!session) return;
    await session.request({ action: "close" }).catch(blame("while closing the database"));
    this.forgetSession();
    const { sessions } = this.options;
    await sessions.release(session);
    // DuckDB-Wasm never lets go of a file that it has written.
    if (sessions.engine.source === "wasm" && this.file.path !== IN_MEMORY && !this.file.readOnly)
      await sessions.retire();
  }

  /** Gives the last Rust panic that the process printed. */
  async kill(): Promise<Panic | undefined> {
    const { session } = this;
    await session?.kill();
    this.forgetSession();
    return session?.panic();
  }

  private forgetSession(): void {
    this.session = this.opened = this.helperOpened = undefined;
  }

  private async settings(): Promise<Map<string, string | null>> {
    // A test may restart to get out of an invalidated database, which answers nothing.
    const table = await this.tryQuery("SELECT name, value FROM duckdb_settings()");
    return new Map(table?.rows.map(([name, value]) => [name ?? "", value ?? null]));
  }

  private ready(): Promise<Session> {
    this.opened ??= this.start();
    return this.opened;
  }

  private async start(): Promise<Session> {
    const { sessions, cwd, scratchDir, signal } = this.options;
    const { path, readOnly, storageVersion } = this.file;
    signal.throwIfAborted();
    const session = sessions.take();
    this.session = session;
    const settings = {
      ...NO_DOWNLOADS,
      allow_unsigned_extensions: "true",
      allow_unredacted_secrets: "true",
      // By default these two are the user's own secrets, and a folder in the project.
      secret_directory: join(scratchDir, "secrets"),
      ...(path === IN_MEMORY && { temp_directory: join(scratchDir, "spill") }),
      ...(readOnly && { access_mode: "read_only" }),
      ...(storageVersion && { storage_compatibility_version: storageVersion }),
    };
    const { error } = await session.request({ action: "open", database: TESTED, path, settings, cwd });
    if (error !== undefined) throw new TestFailure({ message: "the database does not open", detail: error });
    const sql = "SET GLOBAL TimeZone = 'UTC'";
    await session.request({ action: "run", database: TESTED, connection: MAIN_CONNECTION, sql });
    return session;
  }
}

function tableOf({ table, error }: Reply, message: string): Table {
  if (table) return table;
  throw new TestFailure({ message, detail: error && withoutExcerpt(error) });
}

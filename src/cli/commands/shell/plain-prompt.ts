import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import type { Engine } from "../../../engines/engine.js";
import { TestFailure } from "../../../engines/failure.js";
import type { Table } from "../../../engines/protocol.js";
import { type Launch, Session } from "../../../engines/session.js";
import { splitStatements, statementsOf, withoutExcerpt } from "../../../engines/sql.js";
import { formatRows } from "../../../report/test-table.js";
import { decodeText } from "../../../support/decode.js";
import { interruptibly } from "../../../support/interrupt.js";
import { printable } from "../../../support/text.js";
import { EXIT, type Streams } from "../../command.js";

interface PlainPrompt {
  engine: Engine;
  env: Launch["env"];
  /** The statement that loads the extension. */
  load: string;
  command: string[] | undefined;
  isTyped: boolean;
}

const ADDRESS = { database: "shell", connection: "main" };
const LEAVES = /^\s*\.(?:q|quit|exit)\s*$/;

/** DuckDB answers an INSERT or a CREATE with a column that the SQL never asked for. */
const isMereReceipt = ({ names }: Table, sql: string): boolean =>
  /^(?:Success|Count|)$/.test(names.join()) && !/\b(?:success|count)\b/i.test(sql);

/** A database in memory with the extension loaded. After a crash, the next statement gets a new one. */
class ShellDatabase {
  private session: Session | undefined;

  constructor(
    private readonly prompt: PlainPrompt,
    private readonly streams: Streams,
  ) {}

  /** Prints each result, as far as the first error. Gives whether there was none. */
  async runAll(statements: readonly string[]): Promise<boolean> {
    try {
      const session = this.session ?? (await this.open());
      for (const sql of statements) {
        const { table, error = "" } = await session.request({ action: "query", ...ADDRESS, sql });
        if (!table) return this.complain(withoutExcerpt(error));
        if (!isMereReceipt(table, sql)) this.streams.stdout.write(formatRows(table));
      }
      return true;
    } catch (error) {
      if (!(error instanceof TestFailure)) throw error;
      await this.kill();
      return this.complain(error.message);
    }
  }

  async kill(reason?: unknown): Promise<void> {
    const { session } = this;
    this.session = undefined;
    await session?.kill(reason);
  }

  /** Closes the files that were attached. Gives whether the process ended well. */
  async close(): Promise<boolean> {
    try {
      await this.session?.request({ action: "close" });
      await this.session?.end();
      return true;
    } catch (error) {
      if (!(error instanceof TestFailure)) throw error;
      return this.complain(`As the process ended: ${error.message}`);
    }
  }

  private async open(): Promise<Session> {
    const { engine, env, load } = this.prompt;
    const cwd = process.cwd();
    const session = new Session(engine, { cwd, env }, (text) => this.streams.stderr.write(text));
    this.session = session;
    const settings = { allow_unsigned_extensions: "true" };
    const opened = await session.request({ action: "open", ...ADDRESS, path: ":memory:", settings, cwd });
    const { error } = opened.error ? opened : await session.request({ action: "run", ...ADDRESS, sql: load });
    if (error !== undefined) throw new TestFailure({ message: error });
    return session;
  }

  private complain(message: string): false {
    this.streams.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
    return false;
  }
}

async function converse(database: ShellDatabase, release: string, { stderr }: Streams): Promise<void> {
  stderr.write(`DuckDB ${release}. End each statement with a semicolon.\n`);
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  let [pending, isRunning, isOpen] = ["", false, true];
  const ask = (): void => {
    lines.setPrompt(pending ? "· " : "D ");
    if (isOpen) lines.prompt();
  };
  lines.on("close", () => {
    isOpen = false;
  });
  lines.on("SIGINT", () => {
    if (isRunning) return void database.kill(new TestFailure({ message: "Stopped. The database is empty again." }));
    pending = "";
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    ask();
  });
  ask();
  for await (const line of lines) {
    if (!pending && LEAVES.test(line)) break;
    if (!pending && /^\.[a-z]/.test(line)) stderr.write("This prompt knows only SQL and .quit.\n");
    else {
      const { ended, rest } = splitStatements(`${pending}${line}\n`);
      [pending, isRunning] = [rest, true];
      if (ended.length > 0) await database.runAll(ended);
      isRunning = false;
    }
    ask();
  }
  lines.close();
}

/** Stands in for DuckDB's own shell. SQL that is not typed stops at its first error. */
export async function openPlainPrompt(prompt: PlainPrompt, streams: Streams): Promise<number> {
  const { command, isTyped, engine } = prompt;
  const given = command ?? (isTyped ? [] : [decodeText(await buffer(process.stdin)).text]);
  const database = new ShellDatabase(prompt, streams);
  const succeeded = await interruptibly((cancel) => {
    cancel.addEventListener("abort", () => database.kill(cancel.reason));
    return database.runAll(given.flatMap(statementsOf));
  });
  if (succeeded && isTyped) await converse(database, engine.release, streams);
  return (await database.close()) && succeeded ? EXIT.ok : EXIT.failed;
}

import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Cancelled } from "../support/errors.js";
import { host } from "../support/host.js";
import { packageRoot } from "../support/package-info.js";
import { crashOutput } from "./crash-output.js";
import type { Watcher } from "./debuggers.js";
import type { Engine } from "./engine.js";
import { TestFailure } from "./failure.js";
import { lastPanic, type Panic } from "./panic.js";
import type { Reply, Request } from "./protocol.js";
import { type Leak, ownLeaks, sanitizerFailure } from "./sanitizer-report.js";

const KEPT_OUTPUT_CHARS = 2 ** 18;
/** A list of leaks holds those of Python or Node.js too. */
const KEPT_WITH_LEAKS_CHARS = 2 ** 25;
const LAST_OUTPUT_WAIT_MS = 200;

export interface Launch {
  cwd: string;
  /** Laid over the current environment; `undefined` removes a variable. */
  env?: Readonly<Record<string, string | undefined>>;
  /** The project's folder. Stack frames in its files are shown. */
  sourceRoot?: string;
  /** Asks `launchFor` for a leak check. It is called as a process ends in order, with nothing if the check failed. */
  onLeaks?: ((leaks: Leak[] | undefined) => void) | undefined;
  /** Whether `launchFor` could set up that check. */
  findsLeaks?: boolean;
  debugger?: Watcher | undefined;
}

function startDriver(engine: Engine, launch: Launch): { child: ChildProcess; replies: Readable } {
  const dist = join(packageRoot(), "dist");
  const driver = {
    python: ["-I", "-S", "-B", join(dist, "python-driver.py"), engine.dir],
    npm: [join(dist, "node-driver.js"), engine.dir],
    wasm: [join(dist, "wasm-driver.js"), engine.library],
  }[engine.source];
  const isPython = engine.source === "python";
  const command = [engine.interpreter, ...driver];
  const [program = "", ...args] = launch.debugger?.wrap?.(command) ?? command;
  const child = spawn(program, args, {
    cwd: launch.cwd,
    env: { ...process.env, ...launch.env },
    stdio: ["pipe", "pipe", "pipe", isPython ? "ignore" : "pipe"],
    windowsHide: true,
  });
  return { child, replies: child.stdio[isPython ? 1 : 3] as Readable };
}

/** A DuckDB in a child process. Once it has died or been stopped, every request throws the reason. */
export class Session {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, { resolve(reply: Reply): void; reject(reason: unknown): void }>();
  private readonly ended: Promise<void>;
  private readonly watched: Promise<void> | undefined;
  private lastId = 0;
  private output = "";
  private stopReason: unknown;

  constructor(
    engine: Engine,
    private readonly launch: Launch,
    onOutput?: (text: string) => void,
  ) {
    const { child, replies } = startDriver(engine, launch);
    this.child = child;
    createInterface({ input: replies }).on("line", (line) => this.receive(line));
    const kept = launch.findsLeaks ? KEPT_WITH_LEAKS_CHARS : KEPT_OUTPUT_CHARS;
    const keep = (text: string): void => {
      this.output += text;
      if (this.output.length > 2 * kept) this.output = this.output.slice(-kept);
    };
    for (const stream of [child.stdout, child.stderr].filter((candidate) => candidate !== replies)) {
      stream?.setEncoding("utf8").on("data", onOutput ?? keep);
    }
    // A write to a process that has just died fails, and its exit tells why.
    child.stdin?.on("error", () => {});
    this.ended = this.waitForEnd().then((reason) => {
      this.kill(reason);
      for (const stream of child.stdio) stream?.destroy();
    });
    const { pid } = child;
    const attach = launch.debugger?.attach;
    // A debugger can miss a thread that starts while it attaches, so the process first shows that it is idle.
    if (pid && attach)
      this.watched = this.send({ action: "close" }).then(
        () => attach(pid),
        () => {},
      );
  }

  /** Under gdb, it is the debugger's. */
  get pid(): number | undefined {
    return this.child.pid;
  }

  request(request: Request): Promise<Reply> {
    return this.watched ? this.watched.then(() => this.send(request)) : this.send(request);
  }

  /** What it has printed so far is then no part of a crash's report. */
  forgetOutput(): void {
    this.output = "";
  }

  /** The last Rust panic since `forgetOutput`. All that was printed is sure to be here only once the process is gone. */
  panic(): Panic | undefined {
    return lastPanic(this.output, this.launch.sourceRoot);
  }

  /** After `close`, lets the process exit as a program does, destructors and all. It throws if that goes wrong. */
  async end(): Promise<void> {
    this.child.stdin?.end();
    await this.ended;
    if (this.child.exitCode !== 0) throw this.stopReason;
    const { findsLeaks, onLeaks, sourceRoot } = this.launch;
    if (findsLeaks) onLeaks?.(ownLeaks(this.output, sourceRoot));
  }

  /** Resolves once the process is gone and holds no file. */
  kill(reason: unknown = new TestFailure({ message: "DuckDB was stopped" })): Promise<void> {
    this.stopReason ??= reason;
    this.child.kill("SIGKILL");
    for (const { reject } of this.waiting.values()) reject(this.stopReason);
    this.waiting.clear();
    return this.ended;
  }

  private send(request: Request): Promise<Reply> {
    if (this.stopReason) return Promise.reject(this.stopReason);
    const id = ++this.lastId;
    this.child.stdin?.write(`${JSON.stringify({ id, ...request })}\n`);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  private receive(line: string): void {
    let reply: Reply;
    try {
      reply = JSON.parse(line) as Reply;
    } catch {
      // A crash cut the reply short, and the exit reports it.
      return;
    }
    this.waiting.get(reply.id)?.resolve(reply);
    this.waiting.delete(reply.id);
  }

  private waitForEnd(): Promise<Error> {
    return new Promise((resolve) => {
      const report = (): void => resolve(this.describeExit());
      this.child.on("error", ({ message }) =>
        resolve(new TestFailure({ message: `DuckDB did not start: ${message}` })),
      );
      this.child.on("close", report);
      // A program that the extension started can hold the pipes open after the exit.
      this.child.on("exit", () => setTimeout(report, LAST_OUTPUT_WAIT_MS).unref());
    });
  }

  private describeExit(): Error {
    const { signalCode, exitCode } = this.child;
    if (signalCode === "SIGINT") return new Cancelled();
    // A panic ends the process by an abort. Before any other end, it was caught.
    const panic = signalCode === "SIGABRT" || host.system === "windows" ? this.panic() : undefined;
    return new TestFailure({
      message: `DuckDB crashed (${signalCode ?? `exit code ${exitCode}`})`,
      detail: crashOutput(this.output),
      frames: panic?.frames,
      ...sanitizerFailure(this.output, this.launch.sourceRoot),
      stopped: "crash",
    });
  }
}

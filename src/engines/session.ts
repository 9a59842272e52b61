import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { Cancelled } from "../support/errors.js";
import { packageRoot } from "../support/package-info.js";
import type { Engine } from "./engine.js";
import { TestFailure } from "./failure.js";
import type { Reply, Request } from "./protocol.js";

const KEPT_OUTPUT_CHARS = 4000;
const LAST_OUTPUT_WAIT_MS = 200;

function startDriver(engine: Engine, cwd: string): { child: ChildProcess; replies: Readable } {
  const dist = join(packageRoot(), "dist");
  const isPython = engine.source === "python";
  const driver = isPython ? ["-I", "-S", join(dist, "python-driver.py")] : [join(dist, "node-driver.js")];
  const child = spawn(engine.interpreter, [...driver, engine.dir], {
    cwd,
    stdio: ["pipe", "pipe", "pipe", isPython ? "ignore" : "pipe"],
    windowsHide: true,
  });
  return { child, replies: child.stdio[isPython ? 1 : 3] as Readable };
}

/** A DuckDB in a child process. Once it has died or `signal` has fired, every request throws the reason. */
export class Session {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, { resolve(reply: Reply): void; reject(reason: unknown): void }>();
  private readonly ended: Promise<void>;
  private lastId = 0;
  private output = "";
  private stopReason: unknown;

  constructor(engine: Engine, cwd: string, signal: AbortSignal) {
    signal.throwIfAborted();
    const { child, replies } = startDriver(engine, cwd);
    this.child = child;
    createInterface({ input: replies }).on("line", (line) => this.receive(line));
    for (const stream of [child.stdout, child.stderr].filter((candidate) => candidate !== replies)) {
      stream?.setEncoding("utf8").on("data", (text: string) => {
        this.output = (this.output + text).slice(-KEPT_OUTPUT_CHARS);
      });
    }
    // A write to a process that has just died fails, and its exit tells why.
    child.stdin?.on("error", () => {});

    const abort = (): void => this.stop(signal.reason);
    signal.addEventListener("abort", abort);
    this.ended = this.waitForEnd().then((reason) => {
      signal.removeEventListener("abort", abort);
      this.stop(reason);
      for (const stream of child.stdio) stream?.destroy();
    });
  }

  request(request: Request): Promise<Reply> {
    if (this.stopReason) return Promise.reject(this.stopReason);
    const id = ++this.lastId;
    this.child.stdin?.write(`${JSON.stringify({ id, ...request })}\n`);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Resolves once the process is gone and holds no file. */
  kill(): Promise<void> {
    this.stop(new TestFailure({ message: "DuckDB was stopped" }));
    return this.ended;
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
    return new TestFailure({
      message: `DuckDB crashed (${signalCode ?? `exit code ${exitCode}`})`,
      detail: this.output.trim(),
    });
  }

  private stop(reason: unknown): void {
    this.stopReason ??= reason;
    this.child.kill("SIGKILL");
    for (const { reject } of this.waiting.values()) reject(this.stopReason);
    this.waiting.clear();
  }
}

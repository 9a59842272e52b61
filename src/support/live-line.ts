import { once } from "./once.js";
import { styleFor } from "./style.js";
import { printable } from "./text.js";

export interface Terminal {
  fd: number;
  write(text: string | Uint8Array, ...rest: never[]): unknown;
}

export interface Status {
  title: string;
  detail: string;
  startedAt: number;
}

/** Text after the cursor that counts the seconds, and gives way to all other output. */
export interface LiveLine {
  /** `undefined` clears it. */
  show(status: Status | undefined): void;
  /** Writes a lasting line with the time that a step took, unless that would cut another line in two. */
  leave(title: string, elapsedMs: number): void;
}

const ERASE = "\x1b[K";
/** The places in the memory that both threads share. */
const [LOCK, VERSION, DRAWN] = [0, 1, 2];

/**
 * Installs block the main thread, so another one draws. It saves the cursor, writes without wrapping and puts the
 * cursor back, so that a kill at any moment leaves the terminal as it was.
 */
const PAINTER = String.raw`
  const { parentPort, workerData: { shared, fd } } = require("node:worker_threads");
  const { writeSync } = require("node:fs");
  let status;
  parentPort.on("message", (message) => { status = message; });
  setInterval(() => {
    const seconds = status && Math.floor((Date.now() - status.startedAt) / 1000);
    if (!seconds || Atomics.compareExchange(shared, ${LOCK}, 0, 1) !== 0) return;
    try {
      if (Atomics.load(shared, ${VERSION}) !== status.version) return;
      const text = "  " + status.title + " (" + seconds + " s)  " + status.detail;
      writeSync(fd, "\x1b7\x1b[?7l\x1b[K" + text + "\x1b[?7h\x1b8");
      Atomics.store(shared, ${DRAWN}, 1);
    } catch {
    } finally {
      Atomics.store(shared, ${LOCK}, 0);
      Atomics.notify(shared, ${LOCK});
    }
  }, 200);`;

/** It draws on `terminal`, and gets out of the way of what is written there or to `others`. */
export function openLiveLine(terminal: Terminal, others: readonly Terminal[]): LiveLine {
  const shared = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  const painter = once(() => {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const worker = new Worker(PAINTER, { eval: true, execArgv: [], workerData: { shared, fd: terminal.fd } });
    // Progress that cannot be shown changes no result.
    worker.on("error", () => {}).unref();
    return worker;
  });

  const writeRaw = terminal.write.bind(terminal);
  const erased = <Result>(work: () => Result): Result => {
    while (Atomics.compareExchange(shared, LOCK, 0, 1) !== 0) Atomics.wait(shared, LOCK, 1, 50);
    try {
      if (Atomics.exchange(shared, DRAWN, 0)) writeRaw(ERASE);
      return work();
    } finally {
      Atomics.store(shared, LOCK, 0);
    }
  };
  let isMidLine = false;
  for (const stream of [terminal, ...others]) {
    const write = stream.write.bind(stream);
    stream.write = (text, ...rest) => {
      if (text.length > 0) isMidLine = !Buffer.from(text.slice(-1)).includes("\n");
      return erased(() => write(text, ...rest));
    };
  }

  let shown: Status | undefined;
  return {
    show(status) {
      if (status !== shown) erased(() => Atomics.add(shared, VERSION, 1));
      shown = status;
      const version = Atomics.load(shared, VERSION);
      painter().postMessage(
        status && { ...status, title: printable(status.title), detail: printable(status.detail), version },
      );
    },
    leave(title, elapsedMs) {
      const text = `  ${printable(title)} took ${Math.round(elapsedMs / 1000)} s`;
      if (!isMidLine) terminal.write(`${styleFor({ isTTY: true }).dim(text)}\n`);
    },
  };
}

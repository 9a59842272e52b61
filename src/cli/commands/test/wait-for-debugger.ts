import { createInterface } from "node:readline";
import type { Output } from "../../command.js";

/** Resolves at Enter, at the end of the input, or on Ctrl-C. */
export function waitForDebugger(pid: number, stderr: Output, signal: AbortSignal): Promise<void> {
  stderr.write(`DuckDB is process ${pid}. Attach a debugger, as with \`gdb -p ${pid}\`, and then press Enter here.\n`);
  if (process.stdin.readableEnded) return Promise.resolve();
  const input = createInterface({ input: process.stdin, terminal: false, signal });
  // Closed in the middle of a read, the input would go on reading, and keep this process alive.
  input.once("line", () => setImmediate(() => input.close()));
  return new Promise((resolve) => input.once("close", resolve));
}

import { setImmediate as nextTurn } from "node:timers/promises";
import { Cancelled } from "./errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const listeners = new Set<() => void>();

/**
 * Runs `work`, which blocks for long. No listener could run meanwhile, so a request to end takes effect at once, unless
 * a transaction is open. Ctrl-C needs no such help: it stops the program that `work` waits for.
 */
export function whileBlocked<Result>(work: () => Result): Result {
  const each = (action: "on" | "off"): void => {
    for (const listener of listeners) process[action]("SIGTERM", listener)[action]("SIGHUP", listener);
  };
  each("off");
  try {
    return work();
  } finally {
    each("on");
  }
}

/**
 * Turns Ctrl-C into a signal while `work` runs, so that it can stop its processes and remove its files. The signal
 * also follows `outer`.
 */
export async function interruptibly<Result>(
  work: (cancel: AbortSignal) => Promise<Result>,
  outer?: AbortSignal,
): Promise<Result> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const cancel = (): void => controller.abort(outer?.reason ?? new Cancelled());
  for (const signal of SIGNALS) process.on(signal, cancel);
  listeners.add(cancel);
  outer?.addEventListener("abort", cancel);
  try {
    return await work(controller.signal);
  } catch (error) {
    // Ctrl-C fails a program that we were waiting for before it reaches us, which may take two turns.
    await nextTurn();
    await nextTurn();
    throw controller.signal.reason ?? error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, cancel);
    listeners.delete(cancel);
    outer?.removeEventListener("abort", cancel);
  }
}

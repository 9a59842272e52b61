import { setImmediate as nextTurn } from "node:timers/promises";
import { Cancelled } from "./errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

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
    outer?.removeEventListener("abort", cancel);
  }
}

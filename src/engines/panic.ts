import { type Frame, ownFrame } from "./frames.js";

export interface Panic {
  /** Its first line. */
  message: string;
  /** Empty when a dependency has panicked. */
  frames: Frame[];
}

const PANIC = /^thread .* panicked at (.+):(\d+):\d+:\r?\n(.*)/gm;
/** Rust panics once more to abort the process, when a panic reaches DuckDB. */
const SECOND_PANIC = /^panic in a (?:function that cannot unwind|destructor)/;

/** The last Rust panic in what a process has printed. */
export function lastPanic(output: string, root: string | undefined): Panic | undefined {
  const found = [...output.matchAll(PANIC)].findLast(([, , , message = ""]) => !SECOND_PANIC.test(message));
  if (!found) return undefined;
  const [, path = "", line, message = ""] = found;
  const frame = root && ownFrame(root, path, Number(line));
  return { message, frames: frame ? [frame] : [] };
}

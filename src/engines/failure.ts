import type { Frame } from "./frames.js";

export interface Failure {
  message: string;
  line?: number;
  /** The file that `line` is in, when that is not the test itself. */
  includedFile?: string;
  /** The record or SQL that failed. */
  source?: string;
  /** The loop variables at the time, as in `i=3`. */
  iteration?: string;
  /** What DuckDB or the extension said. */
  detail?: string;
  /** Lines that start with `-` (expected), `+` (actual) or a space. */
  diff?: readonly string[];
  /** What ended the process in the middle of the test. */
  stopped?: "crash" | "time limit";
  /** What a sanitizer calls the fault, such as `heap-use-after-free`. */
  sanitizer?: string;
  /** Where in the project's own code it crashed or panicked, innermost first. */
  frames?: readonly Frame[] | undefined;
  /** The cure, where we know one. */
  help?: string | undefined;
}

export class TestFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** A handler that says when a failure happened. */
export const blame =
  (when: string) =>
  (error: unknown): never => {
    throw error instanceof TestFailure
      ? new TestFailure({ ...error.failure, message: `${when}: ${error.message}` })
      : error;
  };

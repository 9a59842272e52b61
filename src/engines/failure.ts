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
}

export class TestFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

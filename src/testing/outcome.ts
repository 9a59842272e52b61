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

/** How one test file or one check ended. */
export type Outcome = (
  | { status: "passed"; skippedRecords?: number; warnings?: readonly string[] }
  | { status: "skipped" | "warned"; reason: string }
  | { status: "failed"; failure: Failure }
) & {
  /** What `mode output_result` and its like asked to see. */
  output?: readonly string[];
};

export class TestFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export class TestSkipped extends Error {}

/** Turns the two ways in which a test stops early into an outcome. */
export async function outcomeOf(test: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await test();
  } catch (error) {
    if (error instanceof TestFailure) return { status: "failed", failure: error.failure };
    if (error instanceof TestSkipped) return { status: "skipped", reason: error.message };
    throw error;
  }
}

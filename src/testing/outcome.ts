import { type Failure, TestFailure } from "../engines/failure.js";

/** How one test file or one check ended. */
export type Outcome = (
  | { status: "passed"; skippedRecords?: number }
  | { status: "skipped" | "warned"; reason: string }
  | { status: "failed"; failure: Failure }
) & {
  /** What `mode output_result` and its like asked to see. */
  output?: readonly string[];
  warnings?: readonly string[];
};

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

import { type Failure, TestFailure } from "../engines/failure.js";

/** How one test file or one check ended. */
export type Outcome = (
  | { status: "passed"; skippedRecords?: number }
  | { status: "warned"; reason: string }
  /** With `lacking`, the registry may run it: only this machine lacks an extension that it needs. */
  | { status: "skipped"; reason: string; lacking?: true }
  | { status: "failed"; failure: Failure }
) & {
  /** What `mode output_result` and its like asked to see. */
  output?: readonly string[];
  warnings?: readonly string[];
};

export class TestSkipped extends Error {}

/** The test needs an extension that is not installed here. */
export class ExtensionLacking extends TestSkipped {}

/** Turns the two ways in which a test stops early into an outcome. */
export async function outcomeOf(test: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await test();
  } catch (error) {
    if (error instanceof TestFailure) return { status: "failed", failure: error.failure };
    if (error instanceof ExtensionLacking) return { status: "skipped", reason: error.message, lacking: true };
    if (error instanceof TestSkipped) return { status: "skipped", reason: error.message };
    throw error;
  }
}

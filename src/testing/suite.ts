import { checkHelloWorld } from "./checks/hello-world.js";
import { checkNameCollisions } from "./checks/name-collisions.js";
import { checkReadOnly } from "./checks/read-only.js";
import type { Dialect } from "./dialect.js";
import type { Outcome } from "./outcome.js";
import type { TestSetup } from "./sandbox.js";
import { runTestFile } from "./sqllogic/run-file.js";

export const CHECKS = ["hello_world", "read-only", "function names"] as const;

export interface Suite {
  /** Paths from the project's folder. */
  files: readonly string[];
  helloWorld: string | undefined;
  dialect: Dialect;
}

export interface TestResult {
  /** A file's path, or one of `CHECKS`. */
  name: string;
  outcome: Outcome;
}

export interface SuiteResult {
  files: TestResult[];
  checks: TestResult[];
}

/** Runs the test files and the checks on one release. */
export async function runSuite(
  suite: Suite,
  setup: TestSetup,
  onResult: (result: TestResult) => void,
): Promise<SuiteResult> {
  const runInTurn = async (tests: [name: string, run: () => Promise<Outcome>][]): Promise<TestResult[]> => {
    const results = [];
    for (const [name, run] of tests) {
      const result = { name, outcome: await run() };
      onResult(result);
      results.push(result);
    }
    return results;
  };
  const { helloWorld } = suite;
  const checks: Record<(typeof CHECKS)[number], (() => Promise<Outcome>) | undefined> = {
    hello_world: helloWorld?.trim() ? () => checkHelloWorld(helloWorld, setup) : undefined,
    "read-only": () => checkReadOnly(setup),
    "function names": () => checkNameCollisions(setup),
  };
  // Test files may share a path or a port, so they run one at a time. The checks share nothing with them.
  const lanes = [
    runInTurn(suite.files.map((file) => [file, () => runTestFile(file, setup, suite.dialect)])),
    runInTurn(Object.entries(checks).flatMap(([name, run]) => (run ? [[name, run]] : []))),
  ] as const;
  await Promise.allSettled(lanes);
  return { files: await lanes[0], checks: await lanes[1] };
}

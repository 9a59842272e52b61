import type { Sessions } from "../engines/sessions.js";
import type { BuiltExtensions } from "../project/built-extensions.js";
import { type Checks, checksOf } from "./checks/index.js";
import type { Dialect } from "./dialect.js";
import { type Leftovers, runLane, type Test, type TestResult } from "./lane.js";
import type { FileUpdate } from "./rewrite-text.js";
import type { TestSetup } from "./sandbox.js";
import { RegistryRun } from "./sqllogic/registry-run.js";
import { runTestFile } from "./sqllogic/run-file.js";
import { Updates } from "./sqllogic/updates.js";

export type { TestResult };

export interface Suite {
  /** Paths from the project's folder. */
  files: readonly string[];
  checks: Checks;
  dialect: Dialect;
  /** The extensions in the registry's build of a C++ project. */
  built: BuiltExtensions | undefined;
  asRegistry: boolean;
  update: boolean;
  bail: boolean;
}

export interface SuiteResult {
  files: TestResult[];
  checks: TestResult[];
  updated: FileUpdate[];
  /** The files that `bail` left out. */
  notRun: readonly string[];
}

/** Runs the test files and the checks on one release. The checks have a process of their own in `forChecks`. */
export async function runSuite(
  suite: Suite,
  setup: TestSetup,
  forChecks: Sessions | undefined,
  onResult: (result: TestResult) => void,
): Promise<SuiteResult> {
  const { dialect, built, asRegistry, update, bail } = suite;
  const leftovers: Leftovers = update ? "never" : asRegistry ? "counted" : "forgiven unless fatal";
  const lanes = {
    stop: false,
    onResult(result: TestResult): void {
      lanes.stop ||= bail && result.outcome.status === "failed";
      onResult(result);
    },
  };
  const updated: FileUpdate[] = [];
  const rules = {
    dialect,
    registry: new RegistryRun(asRegistry && dialect.python),
    unittest: built && { built, strict: asRegistry },
    updates: update ? new Updates() : undefined,
  };
  const fileTests = suite.files.map((file): Test => [file, () => runTestFile(file, setup, rules)]);
  const onUpdate = update ? (change: FileUpdate) => updated.push(change) : undefined;
  // Test files may share a path or a port, so they run one at a time. The checks share nothing with them.
  const running = [
    runLane(fileTests, setup.sessions, leftovers, lanes),
    forChecks
      ? runLane(
          checksOf(suite.checks, suite.files, { ...setup, sessions: forChecks }, onUpdate),
          forChecks,
          "forgiven",
          lanes,
        )
      : ([] as TestResult[]),
  ] as const;
  await Promise.allSettled(running);
  rules.registry.end();
  const [files, checks] = await Promise.all(running);

  const failure = setup.sessions.failure ?? forChecks?.failure;
  if (failure) {
    const result: TestResult = { name: "process", outcome: { status: "failed", failure }, seconds: 0 };
    onResult(result);
    checks.push(result);
  } else updated.unshift(...(rules.updates?.write() ?? []));
  return { files, checks, updated, notRun: suite.files.slice(files.length) };
}

import { resolve } from "node:path";
import type { Sessions } from "../engines/sessions.js";
import { readDiskFile } from "../tree/disk.js";
import { SourceFile } from "../tree/source-file.js";
import { checkFunctionCsv } from "./checks/function-csv.js";
import { checkHelloWorld } from "./checks/hello-world.js";
import { checkNameCollisions, suspectedNames } from "./checks/name-collisions.js";
import { checkReadOnly } from "./checks/read-only.js";
import { type Survey, surveyLoading } from "./checks/survey.js";
import type { Dialect } from "./dialect.js";
import { type Leftovers, runLane, type Test, type TestResult } from "./lane.js";
import type { Outcome } from "./outcome.js";
import type { FileUpdate } from "./rewrite-text.js";
import { inSandbox, type TestSetup } from "./sandbox.js";
import { RegistryRun } from "./sqllogic/registry-run.js";
import { runTestFile } from "./sqllogic/run-file.js";
import { Updates } from "./sqllogic/updates.js";

export type { TestResult };

export type CheckName = "hello_world" | "read-only" | "function names" | "function CSV";

export interface Suite {
  /** Paths from the project's folder. */
  files: readonly string[];
  /** What the checks beside the files look at. Without it, they do not run. */
  checks: { helloWorld: string | undefined; functionCsv: SourceFile | undefined } | undefined;
  dialect: Dialect;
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

function checksOf({ checks, files, update }: Suite, setup: TestSetup, updated: FileUpdate[]): Test<CheckName>[] {
  if (!checks) return [];
  const { helloWorld = "", functionCsv } = checks;
  const textOf = (file: string): string => new SourceFile(file, file, readDiskFile(resolve(setup.root, file))).text;
  let survey: Survey | undefined;
  const checkNames = (): Promise<Outcome> =>
    inSandbox(setup, "scratch", async ({ database }) => {
      const texts = [helloWorld, functionCsv?.text ?? "", ...files.map(textOf)];
      survey = await surveyLoading(database, suspectedNames(setup.extension.path, texts));
      return checkNameCollisions(survey);
    });
  const onUpdate = update ? (change: FileUpdate) => updated.push(change) : undefined;
  return [
    ["function names", checkNames],
    ["function CSV", async () => survey && functionCsv && checkFunctionCsv(functionCsv, survey, onUpdate)],
    ["hello_world", async () => (helloWorld.trim() ? checkHelloWorld(helloWorld, setup) : undefined)],
    // It would cost DuckDB-Wasm a second start, to learn what a run on this machine tells.
    ["read-only", async () => (setup.sessions.engine.source === "wasm" ? undefined : checkReadOnly(setup))],
  ];
}

/** Runs the test files and the checks on one release. The checks have a process of their own in `forChecks`. */
export async function runSuite(
  suite: Suite,
  setup: TestSetup,
  forChecks: Sessions | undefined,
  onResult: (result: TestResult) => void,
): Promise<SuiteResult> {
  const { dialect, asRegistry, update, bail } = suite;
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
    updates: update ? new Updates() : undefined,
  };
  const fileTests = suite.files.map((file): Test => [file, () => runTestFile(file, setup, rules)]);
  // Test files may share a path or a port, so they run one at a time. The checks share nothing with them.
  const running = [
    runLane(fileTests, setup.sessions, leftovers, lanes),
    forChecks
      ? runLane(checksOf(suite, { ...setup, sessions: forChecks }, updated), forChecks, "forgiven", lanes)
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

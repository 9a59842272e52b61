import { basename } from "node:path";
import { extensionNameOf } from "../binary/loader.js";
import type { Engine } from "../engines/engine.js";
import type { Leak } from "../engines/sanitizer-report.js";
import { launchFor } from "../engines/sanitizers.js";
import type { Launch } from "../engines/session.js";
import { Sessions } from "../engines/sessions.js";
import { symbolSharing } from "../engines/share-symbols.js";
import { CHECK_NAMES } from "./checks/index.js";
import { checkLeaks } from "./checks/leaks.js";
import { listNames } from "./checks/list-names.js";
import { findLoadObstacle } from "./checks/loads.js";
import { CrashLocator } from "./locate-crash.js";
import { count, obstructed, type ReleaseResult } from "./results.js";
import type { TestSetup } from "./sandbox.js";
import { runSuite, type Suite, type TestResult } from "./suite.js";
import type { TestOptions } from "./test-options.js";

/** Each one takes seconds under a debugger. */
const MOST_LOCATED = 3;

export interface Plan {
  options: TestOptions;
  /** The folder that the test files run in, and what the Makefile exports to them. */
  projectDir: string;
  variables: Readonly<Record<string, string>>;
  cancel: AbortSignal;
}

/** The processes of one run. The checks stand for a user, who has none of the Makefile's variables. */
interface Lanes {
  forFiles: Sessions;
  forChecks: Sessions | undefined;
}

/** Tests one binary on one release. Its processes start at once, while the compiler may still be running. */
export class ReleaseRun {
  private readonly launch: Launch;
  private readonly started: Sessions[] = [];
  private readonly early: Lanes | undefined;

  constructor(
    readonly engine: Engine,
    private readonly suite: Suite,
    private readonly plan: Plan,
  ) {
    const { project, sanitize, waitForDebugger } = plan.options;
    this.launch = { cwd: plan.projectDir, sourceRoot: project.root };
    this.early = sanitize || waitForDebugger ? undefined : this.startLanes(this.launch, this.launch);
  }

  async test(binary: string): Promise<ReleaseResult> {
    const { release, source } = this.engine;
    const { onResult, locateCrashes, sanitize } = this.plan.options;
    const launch = launchFor(binary, this.launch);
    const reports: (Leak[] | undefined)[] = [];
    // The search for leaks slows every allocation, so the checks go without it.
    const forFiles = sanitize ? launchFor(binary, { ...this.launch, onLeaks: (leaks) => reports.push(leaks) }) : launch;
    const lanes = (launch === this.launch && this.early) || this.startLanes(forFiles, launch);
    const setup = this.setupOf(lanes.forFiles, binary);
    const obstacle = await findLoadObstacle(setup);
    if (obstacle) return obstructed(release, source, obstacle);
    const ran = await runSuite(this.suite, setup, lanes.forChecks, onResult);
    if (sanitize) {
      const search = { isSupported: forFiles.findsLeaks === true, reports, anyFailed: count(ran.files, "failed") > 0 };
      const leaks = { name: "leaks", outcome: checkLeaks(search), seconds: 0 };
      onResult(leaks);
      ran.checks.push(leaks);
    }
    await this.blameVariables(ran.checks, launch, binary);
    if (locateCrashes && source !== "wasm") await this.locate([...ran.files, ...ran.checks], launch, binary);
    return { release, source, ...ran };
  }

  async end(): Promise<void> {
    await Promise.all(this.started.map((sessions) => sessions.kill()));
  }

  private start(launch: Launch, variables: Plan["variables"]): Sessions {
    const env = { ...variables, ...symbolSharing(this.plan.options.project.flavour), ...launch.env };
    const sessions = new Sessions(this.engine, { ...launch, env }, this.plan.options.timeoutSeconds);
    this.started.push(sessions);
    return sessions;
  }

  private startLanes(forFiles: Launch, forChecks: Launch): Lanes {
    const { options, cancel } = this.plan;
    const { waitForDebugger } = options;
    const waiting = waitForDebugger && { attach: (pid: number) => waitForDebugger(pid, cancel) };
    return {
      forFiles: this.start({ debugger: waiting, ...forFiles }, this.plan.variables),
      forChecks: this.suite.checks.names.length > 0 ? this.start(forChecks, {}) : undefined,
    };
  }

  private setupOf(sessions: Sessions, path: string): TestSetup {
    const { options, projectDir, variables, cancel } = this.plan;
    const { project, timeoutSeconds } = options;
    const extension = { name: extensionNameOf(basename(path)), path };
    const env = { ...process.env, ...variables };
    return { sessions, extension, root: project.root, projectDir, env, timeoutSeconds, cancel };
  }

  /** Runs one file or check again in a new process, or else all of them. It changes no file. */
  private async repeat(name: string, launch: Launch, binary: string, checkVariables = {}): Promise<TestResult[]> {
    const { files, checks } = this.suite;
    const check = CHECK_NAMES.filter((each) => each === name);
    const file = files.filter((each) => each === name);
    const part = check.length + file.length > 0 && { files: file, checks: { ...checks, names: check } };
    const suite = { ...this.suite, ...part, update: false, bail: false };
    const variables = check.length > 0 ? checkVariables : this.plan.variables;
    const lanes = part ? undefined : this.startLanes(launch, launch);
    const sessions = lanes?.forFiles ?? this.start(launch, variables);
    const ran = await runSuite(suite, this.setupOf(sessions, binary), lanes?.forChecks ?? sessions, () => {});
    await Promise.all([sessions.kill(), lanes?.forChecks?.kill()]);
    return [...ran.files, ...ran.checks];
  }

  /** Says of a failed check that it passes with the Makefile's variables, if it does. */
  private async blameVariables(checks: readonly TestResult[], launch: Launch, binary: string): Promise<void> {
    const { variables } = this.plan;
    const names = listNames(Object.keys(variables));
    for (const { name, outcome } of names ? checks : []) {
      if (outcome.status !== "failed" || name === "process" || outcome.failure.stopped === "time limit") continue;
      const again = await this.repeat(name, launch, binary, variables);
      if (again.some((result) => result.outcome.status === "failed")) continue;
      outcome.failure.help = `It passes with the variables that the tests get (${names}). Users and the registry's docs job have none of them.`;
    }
  }

  private async locate(results: readonly TestResult[], launch: Launch, binary: string): Promise<void> {
    const { project, extension, debug, log } = this.plan.options;
    const { release } = this.engine;
    const keepBinary = debug || extension !== undefined;
    const locator = new CrashLocator({ project, release, binary, keepBinary, launch, log, cancel: this.plan.cancel });
    let located = 0;
    for (const { name, outcome } of results) {
      if (outcome.status !== "failed" || !locator.canAddTo(outcome.failure)) continue;
      if (located++ < MOST_LOCATED) {
        outcome.failure = await locator.locate(outcome.failure, (how) => this.repeat(name, how.launch, how.extension));
      } else outcome.failure.help ??= `Only the first ${MOST_LOCATED} crashes of a run are traced to their line.`;
    }
  }
}

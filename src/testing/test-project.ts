import { basename, dirname, join, resolve } from "node:path";
import { inspectExtension } from "../binary/inspect.js";
import { extensionNameOf } from "../binary/loader.js";
import { buildProject } from "../compile/build.js";
import { NEWEST_LINE, parseRelease } from "../ecosystem/releases.js";
import type { Engine, Log } from "../engines/engine.js";
import { ensureEngine, findEngine } from "../engines/ensure.js";
import { ensureWasmEngine, findWasmEngine, wasmReleaseFor } from "../engines/ensure-wasm.js";
import type { Launch } from "../engines/session.js";
import { Sessions } from "../engines/sessions.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { interruptibly } from "../support/interrupt.js";
import { findLoadObstacle } from "./checks/loads.js";
import { dialectOf } from "./dialect.js";
import { obstructed, type ReleaseResult, succeeded } from "./results.js";
import { runSuite, type Suite, type TestResult } from "./suite.js";

export interface TestOptions {
  project: ProjectSummary;
  /** Paths from the project's folder. */
  files: readonly string[];
  /** Leaves out the checks beside the files. */
  onlyFiles?: boolean | undefined;
  /** Empty for the newest release that the binary is made for. */
  releases: readonly string[];
  /** A binary to test, instead of building one. */
  extension: string | undefined;
  /** Tests a WebAssembly binary in DuckDB-Wasm. An import that nothing supplies is the result's `obstacle`. */
  platform?: "wasm_eh" | undefined;
  /** Fails a file that the registry's own runner would fail, instead of warning of it. */
  asRegistry?: boolean;
  /** Rewrites what differs on the first release. The others are then held to that. */
  update?: boolean;
  /** Stops at the first failure. */
  bail?: boolean;
  /** Stops the run as Ctrl-C does. */
  cancel?: AbortSignal;
  debug: boolean;
  /** As for `buildProject`. */
  quick?: boolean;
  helloWorld: boolean;
  timeoutSeconds: number;
  log: Log;
  onResult(result: TestResult): void;
}

/** The release that a binary is tied to, if it is. A file that is no extension is refused here. */
export function onlyReleaseOf(binary: string): string | undefined {
  const { abiType, duckdbVersion } = inspectExtension(binary).footer;
  return abiType === "C_STRUCT" ? undefined : parseRelease(duckdbVersion);
}

type Lanes = [forFiles: Sessions, forChecks?: Sessions];

class TestRun {
  private readonly suite: Suite;
  private readonly launch: Launch;
  private readonly started = new Map<string, Lanes>();

  constructor(
    private readonly options: TestOptions,
    private readonly cancel: AbortSignal,
  ) {
    const { project, files, onlyFiles, asRegistry = false, update = false, bail = false, log } = options;
    const helloWorld = options.helloWorld ? project.helloWorld : undefined;
    const checks = onlyFiles ? undefined : { helloWorld, functionCsv: project.functionCsv };
    this.suite = { files, checks, dialect: dialectOf(project.flavour), asRegistry, update, bail };
    const { variables, unknown } = project.testEnvironment();
    if (unknown.length > 0) log(`Only make can work out ${unknown.join(", ")}; if a test needs that, set it yourself`);
    this.launch = { cwd: join(project.root, dirname(project.testDir)), env: variables };
  }

  async testEachRelease(): Promise<ReleaseResult[]> {
    const { releases: named, platform, project, bail } = this.options;
    const newest = platform ? wasmReleaseFor(undefined).duckdb : NEWEST_LINE.duckdb;
    const likely = named[0] ?? (project.abiType === "C_STRUCT_UNSTABLE" ? undefined : newest);
    // While the compiler runs, but no download comes before its errors.
    const cached = likely && (platform ? findWasmEngine : findEngine)(likely);
    if (cached) this.sessionsOf(cached);

    const binary = await this.sharedBinary();
    const releases = named.length > 0 ? named : [(binary && onlyReleaseOf(binary)) || newest];
    const results: ReleaseResult[] = [];
    for (const release of releases) {
      const result = await this.testRelease(release, binary).catch((error) => {
        if (releases.length === 1 || !(error instanceof UserError)) throw error;
        const [message = "", ...more] = error.message.split("\n");
        return obstructed(release, undefined, { message, detail: more.join("\n"), help: error.help });
      });
      results.push(result);
      if (bail && !succeeded(result)) break;
    }
    return results;
  }

  async end(): Promise<void> {
    await Promise.all([...this.started.values()].flat().map((sessions) => sessions?.kill()));
  }

  private build(duckdb?: string): Promise<string> {
    const { project, debug, quick, platform, log } = this.options;
    return buildProject({ project, debug, quick, platform, duckdb, log, cancel: this.cancel });
  }

  /** The one binary for all releases. C++ has none: it is compiled for each. */
  private async sharedBinary(): Promise<string | undefined> {
    const { extension, project } = this.options;
    if (extension !== undefined) return resolve(extension);
    return project.flavour === "cpp" ? undefined : this.build();
  }

  private sessionsOf(engine: Engine): Lanes {
    const start = (): Sessions => new Sessions(engine, this.launch, this.options.timeoutSeconds);
    const lanes = this.started.get(engine.release) ?? [start(), this.suite.checks && start()];
    this.started.set(engine.release, lanes);
    return lanes;
  }

  private async testRelease(wanted: string, binary: string | undefined): Promise<ReleaseResult> {
    const { project, platform, timeoutSeconds, log, onResult } = this.options;
    const ensure = platform ? ensureWasmEngine : ensureEngine;
    const [sessions, forChecks] = this.started.get(wanted) ?? this.sessionsOf(ensure(wanted, log));
    const { release, source } = sessions.engine;
    const path = binary ?? (await this.build(release));
    log(platform ? `Testing in DuckDB-Wasm, which holds DuckDB ${release}` : `Testing on DuckDB ${release}`);
    const setup = {
      sessions,
      extension: { name: extensionNameOf(basename(path)), path },
      root: project.root,
      projectDir: this.launch.cwd,
      env: { ...process.env, ...this.launch.env },
      timeoutSeconds,
      cancel: this.cancel,
    };
    const obstacle = await findLoadObstacle(setup);
    if (obstacle) return obstructed(release, source, obstacle);
    const ran = await runSuite(this.suite, setup, forChecks, onResult);
    this.suite.update = false;
    return { release, source, ...ran };
  }
}

/** Builds the extension and tests it on each release. A release that cannot be set up does not stop the others. */
export function testProject(options: TestOptions): Promise<ReleaseResult[]> {
  return interruptibly((cancel) => {
    const run = new TestRun(options, cancel);
    return run.testEachRelease().finally(() => run.end());
  }, options.cancel);
}

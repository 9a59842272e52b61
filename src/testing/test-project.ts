import { dirname, join, resolve } from "node:path";
import { inspectExtension } from "../binary/inspect.js";
import { BuildFailed, buildProject } from "../compile/build.js";
import { NEWEST_LINE, parseRelease } from "../ecosystem/releases.js";
import type { Engine } from "../engines/engine.js";
import { ensureEngine, findEngine } from "../engines/ensure.js";
import { ensureWasmEngine, findWasmEngine, wasmReleaseFor } from "../engines/ensure-wasm.js";
import { ensureNewestEngine } from "../engines/newest.js";
import { UserError } from "../support/errors.js";
import { interruptibly } from "../support/interrupt.js";
import { CHECK_NAMES, type CheckName } from "./checks/index.js";
import { dialectOf } from "./dialect.js";
import { type Plan, ReleaseRun } from "./release-run.js";
import { obstructed, type ReleaseResult, succeeded } from "./results.js";
import type { Suite } from "./suite.js";
import type { TestOptions } from "./test-options.js";

export type { TestOptions };

/** The release that a binary is tied to, if it is. A file that is no extension is refused here. */
export function onlyReleaseOf(binary: string): string | undefined {
  const { abiType, duckdbVersion } = inspectExtension(binary).footer;
  return abiType === "C_STRUCT" ? undefined : parseRelease(duckdbVersion);
}

function chooseChecks({ onlyFiles, loadAsUser, helloWorld, platform }: TestOptions, { variables }: Plan): CheckName[] {
  const wanted: Record<CheckName, boolean> = {
    // Without variables, the test files have loaded it as a user does.
    load: Object.keys(variables).length > 0 && !platform && (!onlyFiles || loadAsUser === true),
    "function names": !onlyFiles,
    "function CSV": !onlyFiles,
    hello_world: !onlyFiles && helloWorld,
    "CSV examples": !onlyFiles && helloWorld,
    // It would cost DuckDB-Wasm a second start, to learn what a run on this machine tells.
    "read-only": !onlyFiles && !platform,
  };
  return CHECK_NAMES.filter((name) => wanted[name]);
}

class TestRun {
  private readonly suite: Suite;
  private readonly plan: Plan;
  private readonly started = new Map<string, ReleaseRun>();

  constructor(
    private readonly options: TestOptions,
    cancel: AbortSignal,
  ) {
    const { project, files, asRegistry = false, update = false, bail = false, log } = options;
    const { variables, unknown } = project.testEnvironment();
    if (unknown.length > 0) log(`Only make can work out ${unknown.join(", ")}; if a test needs that, set it yourself`);
    this.plan = { options, projectDir: join(project.root, dirname(project.testDir)), variables, cancel };
    const { helloWorld, functionCsv, flavour } = project;
    const checks = { names: chooseChecks(options, this.plan), helloWorld, functionCsv };
    const built = flavour === "cpp" && !options.platform ? project.builtExtensions() : undefined;
    this.suite = { files, checks, dialect: dialectOf(flavour), built, asRegistry, update, bail };
  }

  async testEachRelease(): Promise<ReleaseResult[]> {
    const { releases: named, platform, project, bail } = this.options;
    const newest = platform ? wasmReleaseFor(undefined).duckdb : NEWEST_LINE.duckdb;
    const likely = named[0] ?? (project.abiType === "C_STRUCT_UNSTABLE" ? undefined : newest);
    // While the compiler runs, but no download comes before its errors.
    const cached = likely && (platform ? findWasmEngine : findEngine)(likely);
    if (cached) this.runOn(cached);

    const binary = await this.sharedBinary();
    const only = binary && onlyReleaseOf(binary);
    if (named.length === 0 && binary && !only && !platform && !cached) {
      const { engine, passedOver } = ensureNewestEngine(this.options.log);
      this.runOn(engine);
      return [{ ...(await this.testRelease(engine.release, binary)), passedOver }];
    }
    const releases = named.length > 0 ? named : [only || newest];
    const results: ReleaseResult[] = [];
    for (const release of releases) {
      const result = await this.testRelease(release, binary).catch((error) => {
        if (releases.length === 1 || !(error instanceof UserError)) throw error;
        const [message = "", ...more] = error.message.split("\n");
        const obstacle = { message, detail: more.join("\n"), help: error.help };
        return { ...obstructed(release, undefined, obstacle), untested: !(error instanceof BuildFailed) };
      });
      results.push(result);
      if (bail && !succeeded(result)) break;
    }
    return results;
  }

  async end(): Promise<void> {
    await Promise.all([...this.started.values()].map((run) => run.end()));
  }

  private build(duckdb?: string): Promise<string> {
    const { project, debug, quick, sanitize, platform, log } = this.options;
    const instrument = sanitize ? "sanitizers" : undefined;
    return buildProject({ project, debug, quick, instrument, platform, duckdb, log, cancel: this.plan.cancel });
  }

  /** The one binary for all releases. C++ has none: it is compiled for each. */
  private async sharedBinary(): Promise<string | undefined> {
    const { extension, project } = this.options;
    if (extension !== undefined) return resolve(extension);
    return project.flavour === "cpp" ? undefined : this.build();
  }

  private runOn(engine: Engine): ReleaseRun {
    const run = this.started.get(engine.release) ?? new ReleaseRun(engine, this.suite, this.plan);
    this.started.set(engine.release, run);
    return run;
  }

  private async testRelease(wanted: string, binary: string | undefined): Promise<ReleaseResult> {
    const { platform, log } = this.options;
    const ensure = platform ? ensureWasmEngine : ensureEngine;
    const run = this.started.get(wanted) ?? this.runOn(ensure(wanted, log));
    const { release } = run.engine;
    const path = binary ?? (await this.build(release));
    log(platform ? `Testing in DuckDB-Wasm, which holds DuckDB ${release}` : `Testing on DuckDB ${release}`);
    const result = await run.test(path);
    if (!result.obstacle) this.suite.update = false;
    return result;
  }
}

/** Builds the extension and tests it on each release. A release that cannot be set up does not stop the others. */
export function testProject(options: TestOptions): Promise<ReleaseResult[]> {
  return interruptibly((cancel) => {
    const run = new TestRun(options, cancel);
    return run.testEachRelease().finally(() => run.end());
  }, options.cancel);
}

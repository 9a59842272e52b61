import { basename, resolve } from "node:path";
import { inspectExtension } from "../binary/inspect.js";
import { extensionNameOf } from "../binary/loader.js";
import { buildProject } from "../compile/build.js";
import { NEWEST_LINE, parseRelease } from "../ecosystem/releases.js";
import type { Log } from "../engines/engine.js";
import { ensureEngine } from "../engines/ensure.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { interruptibly } from "../support/interrupt.js";
import { findLoadObstacle } from "./checks/loads.js";
import { dialectOf } from "./dialect.js";
import type { ReleaseResult } from "./results.js";
import { runSuite, type TestResult } from "./suite.js";

export interface TestOptions {
  project: ProjectSummary;
  /** Paths from the project's folder. */
  files: readonly string[];
  /** Empty for the newest release that the binary is made for. */
  releases: readonly string[];
  /** A binary to test, instead of building one. */
  extension: string | undefined;
  /** Tests a WebAssembly binary in DuckDB-Wasm. An import that nothing supplies is the result's `obstacle`. */
  platform?: "wasm_eh" | undefined;
  /** Fails a file that the registry's own runner would fail, instead of warning of it. */
  asRegistry?: boolean;
  /** Stops the run as Ctrl-C does. */
  cancel?: AbortSignal;
  debug: boolean;
  helloWorld: boolean;
  timeoutSeconds: number;
  log: Log;
  onResult(result: TestResult): void;
}

function build({ project, debug, log }: TestOptions, duckdb?: string): Promise<string> {
  return buildProject({ project, debug, duckdb, log });
}

/** The one binary for all releases. C++ has none: it is compiled for each. */
async function sharedBinary(options: TestOptions): Promise<string | undefined> {
  if (options.extension !== undefined) return resolve(options.extension);
  return options.project.flavour === "cpp" ? undefined : build(options);
}

/** The release that a binary is tied to, if it is. A file that is no extension is refused here. */
function onlyReleaseOf(binary: string): string | undefined {
  const { abiType, duckdbVersion } = inspectExtension(binary).footer;
  return abiType === "C_STRUCT" ? undefined : parseRelease(duckdbVersion);
}

async function testRelease(release: string, binary: string | undefined, options: TestOptions): Promise<ReleaseResult> {
  const { project, files, timeoutSeconds, log } = options;
  const engine = ensureEngine(release, log);
  const path = binary ?? (await build(options, release));
  const extension = { name: extensionNameOf(basename(path)), path };
  const suite = {
    files,
    helloWorld: options.helloWorld ? project.helloWorld : undefined,
    dialect: dialectOf(project.flavour),
  };
  log(`Testing on DuckDB ${release}`);
  return interruptibly(async (cancel) => {
    const setup = { engine, extension, projectDir: project.root, timeoutSeconds, cancel };
    const obstacle = await findLoadObstacle(setup);
    const ran = obstacle ? { files: [], checks: [], obstacle } : await runSuite(suite, setup, options.onResult);
    return { release, source: engine.source, ...ran };
  });
}

/** Builds the extension and tests it on each release. A release that cannot be set up does not stop the others. */
export async function testProject(options: TestOptions): Promise<ReleaseResult[]> {
  const binary = await sharedBinary(options);
  const usual = (binary && onlyReleaseOf(binary)) || NEWEST_LINE.duckdb;
  const releases = options.releases.length > 0 ? options.releases : [usual];
  const results: ReleaseResult[] = [];
  for (const release of releases) {
    try {
      results.push(await testRelease(release, binary, options));
    } catch (error) {
      if (releases.length === 1 || !(error instanceof UserError)) throw error;
      const [message = "", ...more] = [...error.message.split("\n"), error.help ?? ""];
      const obstacle = { message, detail: more.join("\n").trim() };
      results.push({ release, source: undefined, files: [], checks: [], obstacle });
    }
  }
  return results;
}

import type { Log } from "../engines/engine.js";
import type { ProjectSummary } from "../project/summary.js";
import type { TestResult } from "./lane.js";

export interface TestOptions {
  project: ProjectSummary;
  /** Paths from the project's folder. */
  files: readonly string[];
  /** Leaves out the checks beside the files. */
  onlyFiles?: boolean | undefined;
  /** With `onlyFiles`, still checks that the extension loads without the tests' variables. */
  loadAsUser?: boolean;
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
  /** Builds with sanitizers, and looks for leaks. */
  sanitize?: boolean | undefined;
  /** Repeats a crash under a debugger, for its stack frames. */
  locateCrashes?: boolean;
  /** Holds back each process that runs test files, until this resolves. */
  waitForDebugger?: ((pid: number, cancel: AbortSignal) => Promise<void>) | undefined;
  /** Runs the examples of the descriptor and the function CSV. */
  helloWorld: boolean;
  timeoutSeconds: number;
  log: Log;
  onResult(result: TestResult): void;
}

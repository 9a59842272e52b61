import { resolve } from "node:path";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { readScript } from "./read-script.js";
import { type FileRules, Runner } from "./runner.js";

/** What a sound extension meets in DuckDB-Wasm: it has no threads, and would download every other extension. */
const BEYOND_WASM =
  /compiled without threads|Extension Autoloading Error|exists in the \w+ extension|No function matches.* TIME ZONE/;

/** Runs one SQLLogicTest file, named by its path from the project's folder, on a database of its own. */
export async function runTestFile(testName: string, setup: TestSetup, rules: FileRules): Promise<Outcome> {
  let runner: Runner | undefined;
  const outcome = await inSandbox(setup, "project", (sandbox) => {
    runner = new Runner(readScript(resolve(setup.root, testName)), sandbox, { ...setup, ...rules, testName });
    return runner.run();
  }).finally(() => runner?.removeWrittenFiles());

  const failure = outcome.status === "failed" ? outcome.failure : undefined;
  rules.updates?.endFile({ trusted: failure?.stopped !== "crash" });
  if (!failure || setup.sessions.engine.source !== "wasm") return outcome;
  const limit = failure.detail?.split("\n").find((line) => BEYOND_WASM.test(line));
  return limit
    ? { status: "skipped", reason: `line ${failure.line} cannot run in DuckDB-Wasm here: ${limit}` }
    : outcome;
}

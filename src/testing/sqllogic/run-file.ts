import { resolve } from "node:path";
import type { Dialect } from "../dialect.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { readScript } from "./read-script.js";
import { Runner } from "./runner.js";

/** Runs one SQLLogicTest file, named by its path from the project's folder, in a DuckDB process of its own. */
export async function runTestFile(testName: string, setup: TestSetup, dialect: Dialect): Promise<Outcome> {
  let runner: Runner | undefined;
  try {
    return await inSandbox(setup, "project", (sandbox) => {
      const script = readScript(resolve(setup.projectDir, testName));
      runner = new Runner(sandbox, { ...setup, testName, dialect });
      return runner.run(script);
    });
  } finally {
    runner?.removeWrittenFiles();
  }
}

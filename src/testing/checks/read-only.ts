import { join } from "node:path";
import { TestFailure } from "../../engines/failure.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";

/** An extension that writes to the catalog as it loads, with CREATE MACRO for one, fails on a read-only database. */
export function checkReadOnly(setup: TestSetup): Promise<Outcome> {
  return inSandbox(setup, "scratch", async ({ database, scratchDir }) => {
    const path = join(scratchDir, "read_only.duckdb");
    await database.open({ path });
    await database.open({ path, readOnly: true });
    try {
      await database.requireOwn();
      await database.query("SELECT 1");
    } catch (error) {
      if (!(error instanceof TestFailure)) throw error;
      throw new TestFailure({ ...error.failure, message: `on a read-only database: ${error.message}` });
    }
    return { status: "passed" };
  });
}

import { join } from "node:path";
import { blame } from "../../engines/failure.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";

/** An extension that writes to the catalog as it loads, with CREATE MACRO for one, fails on a read-only database. */
export function checkReadOnly(setup: TestSetup): Promise<Outcome> {
  return inSandbox(setup, "scratch", async ({ database, scratchDir }) => {
    const path = join(scratchDir, "read_only.duckdb");
    await database.open({ path });
    await database.open({ path, readOnly: true });
    await database
      .requireOwn()
      .then(() => database.query("SELECT 1"))
      .catch(blame("on a read-only database"));
    return { status: "passed" };
  });
}

import { quote } from "../../support/text.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";

// A function that is replaced gets a new object id, even when its signature stays the same.
const LIST_OVERLOADS = "SELECT function_name, function_oid, parameter_types FROM duckdb_functions()";

/** Warns of each function that the extension adds, overloads or replaces under a name that DuckDB already has. */
export function checkNameCollisions(setup: TestSetup): Promise<Outcome> {
  return inSandbox(setup, "scratch", async ({ database }) => {
    const before = (await database.query(LIST_OVERLOADS)).rows;
    await database.requireOwn();
    const after = (await database.query(LIST_OVERLOADS)).rows;

    const nameOf = ([name]: readonly (string | null)[]): string => name?.toLowerCase() ?? "";
    const builtInNames = new Set(before.map(nameOf));
    const builtInOverloads = new Set(before.map(String));
    const added = new Set(after.filter((overload) => !builtInOverloads.has(String(overload))).map(nameOf));
    const colliding = [...added].filter((name) => builtInNames.has(name)).sort();
    if (colliding.length === 0) return { status: "passed" };
    const names = colliding.map(quote).join(", ");
    return {
      status: "warned",
      reason: `DuckDB already has ${names}, so loading can change what existing queries do; rename yours`,
    };
  });
}

import { TestFailure } from "../../engines/failure.js";
import { sqlString } from "../../engines/sql.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";

const RESULT_TABLE_LINE = /^[ \t]*[┌│├└╭╰].*$/gm;
const SHELL_PROMPT = /^[ \t]*(?:memory )?D (?=[A-Za-z-]{2})(?!AS\b)/gm;
const SHELL_COMMAND = /^[ \t]*\.(?:mode|timer|headers?|maxrows|maxwidth)\b[^(\n]*$/gm;
const INSTALL = /(?<=^|;)[ \t]*(?:FORCE\s+)?INSTALL\s+['"]?(\w+)['"]?(?:\s+FROM\s+[^\s;]+)?[ \t]*(?:;|$)/gim;

/** The SQL of an example that may be pasted from DuckDB's shell, less the step that fetches the published extension. */
export function runnableSql(helloWorld: string, extensionName: string): string {
  return helloWorld
    .replace(RESULT_TABLE_LINE, "")
    .replace(SHELL_PROMPT, "")
    .replace(SHELL_COMMAND, "")
    .replace(INSTALL, (statement, name: string) =>
      name.toLowerCase() === extensionName.toLowerCase() ? "" : statement,
    )
    .trim();
}

/** Runs the example that the registry's website shows. It may read the project's files, and writes to a scratch folder. */
export function checkHelloWorld(helloWorld: string, setup: TestSetup): Promise<Outcome> {
  return inSandbox(setup, "scratch", async ({ database }) => {
    const sql = runnableSql(helloWorld, setup.extension.name);
    await database.requireOwn();
    await database.run(`SET file_search_path = ${sqlString(setup.projectDir)}`);
    try {
      const detail = await database.run(sql);
      const message = "the example failed; if it needs a network or a service, pass --no-hello-world";
      if (detail !== undefined) throw new TestFailure({ message, detail });
    } catch (error) {
      throw error instanceof TestFailure ? new TestFailure({ ...error.failure, source: sql }) : error;
    }
    return { status: "passed" };
  });
}

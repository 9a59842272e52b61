import { TestFailure } from "../../engines/failure.js";
import { sqlString, statementsOf } from "../../engines/sql.js";
import type { TestDatabase } from "../database.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { lacksItsData, unknownFunctionIn } from "./placeholders.js";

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

/** Gives the error of a statement that lacks only its data, and throws any other. */
export async function runStatement(
  statement: string,
  database: TestDatabase,
  projectDir: string,
  afterAnother: boolean,
): Promise<string | undefined> {
  const error = await database.run(statement);
  if (error === undefined) return undefined;
  const detail = lacksItsData(statement, error, projectDir, afterAnother)
    ? await unknownFunctionIn(statement, database)
    : error;
  if (detail === undefined) return error;
  const message = "the example failed; if it needs a network or a service, pass --no-hello-world";
  throw new TestFailure({ message, detail });
}

/** An example may read the project's files, and writes to a scratch folder. */
export async function prepareForExamples(database: TestDatabase, { projectDir }: TestSetup): Promise<void> {
  await database.requireOwn();
  await database.run(`SET file_search_path = ${sqlString(projectDir)}`);
}

/** Runs the example that the registry's website shows. */
export function checkHelloWorld(helloWorld: string, setup: TestSetup): Promise<Outcome> {
  return inSandbox(setup, "scratch", async ({ database }) => {
    const sql = runnableSql(helloWorld, setup.extension.name);
    await prepareForExamples(database, setup);
    const lacking: string[] = [];
    for (const statement of statementsOf(sql)) {
      const error = await runStatement(statement, database, setup.projectDir, lacking.length > 0).catch((thrown) => {
        throw thrown instanceof TestFailure ? new TestFailure({ ...thrown.failure, source: statement }) : thrown;
      });
      if (error !== undefined) lacking.push(error.split("\n", 1).join());
    }
    if (lacking.length === 0) return { status: "passed" };
    const lead = "a part of the example was not tried, as it names a file or a table that is not here:";
    return { status: "warned", reason: [lead, ...new Set(lacking)].join("\n") };
  });
}

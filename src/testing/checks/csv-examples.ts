import { TestFailure } from "../../engines/failure.js";
import { statementsOf, withoutExcerpt } from "../../engines/sql.js";
import { readCsv } from "../../formats/csv.js";
import type { SourceFile } from "../../tree/source-file.js";
import type { TestDatabase } from "../database.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { prepareForExamples, runnableSql, runStatement } from "./hello-world.js";
import { listNames } from "./list-names.js";

export interface CsvExample {
  name: string;
  line: number;
  example: string;
}

const STATEMENT =
  /^(?:\s|--.*\n)*(?:(?:select|from|with|values|create|insert|update|delete|drop|alter|copy|call|pragma|set|reset|attach|use|load|install|describe|summarize|explain|show|pivot|begin)(?:\s|;)|\(\s*select\b)/i;
const IS_TABLE_FUNCTION = /is a table function but it was used as a scalar/;
/** As in DuckDB's own manual, an example such as `lower(name)` leaves its input to the reader. */
const FREE_COLUMN = /Referenced (?:column|table) .* not found/;

export function examplesIn(file: SourceFile): CsvExample[] {
  const [header, ...rows] = readCsv(file.text).records;
  const columns = header?.cells.map((cell) => cell.trim().toLowerCase()) ?? [];
  return rows.flatMap(({ cells, start }) => {
    const [name = "", example = ""] = ["function", "example"].map((column) => cells[columns.indexOf(column)]?.trim());
    return example ? [{ name, example, line: file.text.slice(0, start).split(/\r\n?|\n/).length }] : [];
  });
}

/** Runs an example that is a statement, an expression or a call of a table function. Throws where it fails. */
async function runExample(example: string, database: TestDatabase, setup: TestSetup): Promise<string | undefined> {
  const run = (sql: string, afterAnother: boolean) => runStatement(sql, database, setup.projectDir, afterAnother);
  let lacking: string | undefined;
  for (const statement of statementsOf(runnableSql(example, setup.extension.name))) {
    const afterAnother = lacking !== undefined;
    const error = STATEMENT.test(statement)
      ? await run(statement, afterAnother)
      : await run(`SELECT ${statement}`, afterAnother).catch((thrown) => {
          const detail = (thrown instanceof TestFailure && thrown.failure.detail) || "";
          if (IS_TABLE_FUNCTION.test(detail)) return run(`FROM ${statement}`, afterAnother);
          if (FREE_COLUMN.test(detail)) return detail;
          throw thrown;
        });
    lacking ??= error;
  }
  return lacking;
}

/** Runs the examples of the function CSV, each on a new database. Only a crash fails the check. */
export async function checkCsvExamples(file: SourceFile, setup: TestSetup): Promise<Outcome | undefined> {
  const examples = examplesIn(file);
  if (examples.length === 0) return undefined;
  const reasons: string[] = [];
  const untried: string[] = [];
  for (const { name, line, example } of examples) {
    const outcome = await inSandbox(setup, "scratch", async ({ database }) => {
      await prepareForExamples(database, setup);
      try {
        if (await runExample(example, database, setup)) untried.push(name);
      } catch (error) {
        if (!(error instanceof TestFailure) || error.failure.stopped) throw error;
        const [said] = withoutExcerpt(error.failure.detail ?? error.message).split("\n", 1);
        reasons.push(`${file.path}:${line}: the example of ${name} fails: ${said}`);
      }
      return { status: "passed" };
    });
    if (outcome.status !== "failed") continue;
    const message = `in the example of ${name}, at ${file.path}:${line}: ${outcome.failure.message}`;
    if (outcome.failure.stopped !== "time limit") {
      return { status: "failed", failure: { ...outcome.failure, message, source: example }, warnings: reasons };
    }
    return { status: "warned", reason: [...reasons, `${message}; the later ones were not run`].join("\n") };
  }
  if (untried.length > 0) {
    reasons.push(
      `not tried, as they name a file, a table or a column that is not here: the examples of ${listNames([...new Set(untried)])}`,
    );
  }
  return reasons.length > 0 ? { status: "warned", reason: reasons.join("\n") } : { status: "passed" };
}

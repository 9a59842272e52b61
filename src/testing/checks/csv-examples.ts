import { TestFailure } from "../../engines/failure.js";
import { statementsOf, withoutExcerpt } from "../../engines/sql.js";
import { readCsv } from "../../formats/csv.js";
import { quote } from "../../support/text.js";
import type { SourceFile } from "../../tree/source-file.js";
import { IN_MEMORY, type TestDatabase } from "../database.js";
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
/** So does one with `...` or `<table>` in it. */
const ELISION = /^Parser Error: .* near "(?:\.+|…|<)"/;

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

/** What came of one example. It is `undefined` for one that ran. */
type Shortfall = { untried: true } | { error: string } | undefined;

async function tryExample(row: CsvExample, path: string, database: TestDatabase, setup: TestSetup): Promise<Shortfall> {
  try {
    return (await runExample(row.example, database, setup)) ? { untried: true } : undefined;
  } catch (error) {
    if (!(error instanceof TestFailure)) throw error;
    const { failure } = error;
    const place = `${path}:${row.line}: the example of ${quote(row.name)}`;
    if (failure.stopped)
      throw new TestFailure({ ...failure, message: `${place}: ${failure.message}`, source: row.example });
    const [said = ""] = withoutExcerpt(failure.detail ?? failure.message).split("\n", 1);
    return ELISION.test(said) ? { untried: true } : { error: `${place} fails: ${said}` };
  }
}

/** Runs the examples of the function CSV. Only a crash fails the check, as many need a network or a service. */
export async function checkCsvExamples(file: SourceFile, setup: TestSetup): Promise<Outcome | undefined> {
  const rows = examplesIn(file);
  if (rows.length === 0) return undefined;
  const outcome = await inSandbox(setup, "scratch", async ({ database }) => {
    // One example may build on those above it, or may expect an empty database. Either will do.
    await prepareForExamples(database, setup);
    const doubtful = [];
    for (const row of rows) {
      const shortfall = await tryExample(row, file.path, database, setup);
      if (shortfall) doubtful.push({ row, shortfall });
    }
    const [reasons, untried] = [[] as string[], new Set<string>()];
    for (const { row, shortfall } of doubtful) {
      let alone: Shortfall = shortfall;
      if ("error" in shortfall) {
        await database.open({ path: IN_MEMORY }, false);
        await prepareForExamples(database, setup);
        alone = await tryExample(row, file.path, database, setup);
      }
      if (alone && "error" in alone) reasons.push(alone.error);
      else if (alone) untried.add(row.name);
    }
    if (untried.size > 0) {
      reasons.push(
        `not tried, as it leaves a file, a table or some SQL to the reader: the example of ${listNames([...untried])}`,
      );
    }
    return reasons.length > 0 ? { status: "warned", reason: reasons.join("\n") } : { status: "passed" };
  });
  const isSlow = outcome.status === "failed" && outcome.failure.stopped === "time limit";
  return isSlow ? { status: "warned", reason: outcome.failure.message } : outcome;
}

// An example often names a file or a table that only stands for the reader's own.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { sqlIdentifier, sqlString, tokensOf, withoutExcerpt } from "../../engines/sql.js";
import type { TestDatabase } from "../database.js";

const UNKNOWN_FUNCTION = /^Catalog Error: [\w ]*(?:Function|Macro) with name \S+ does not exist/i;
const NO_SUCH_TABLE = /Error: (?:(?:Table|View) with name|Catalog|Schema) .*does not exist|IO Error: No files found/;
/** No data would mend these. */
const OF_THE_SQL = /^(?:Parser|Catalog|Conversion|INTERNAL|FATAL) Error|No function matches|Invalid named parameter/;
const OF_A_PATH = /^(?:IO|HTTP) Error|\b(?:file|director|path|open|read|exist|found|os error)/i;
const PATH_LITERAL = /^'(?:[^'\n]*[/\\][^'\n]*|[^'\s]+\.\w{1,12})'$/;

/**
 * Whether a statement failed only for want of such a file or table. Relative paths start at `dir`. With `afterAnother`,
 * it may lack what an earlier statement would have made.
 */
export function lacksItsData(statement: string, error: string, dir: string, afterAnother: boolean): boolean {
  const message = withoutExcerpt(error);
  if (NO_SUCH_TABLE.test(message)) return true;
  if (OF_THE_SQL.test(message)) return false;
  if (afterAnother) return true;
  const paths = [...tokensOf(statement)].flatMap(([token]) => (PATH_LITERAL.test(token) ? [token.slice(1, -1)] : []));
  return paths.some((path) => !existsSync(resolve(dir, path)) && (OF_A_PATH.test(message) || message.includes(path)));
}

/** The error for a function that the statement calls and DuckDB lacks, which the error for a table comes before. */
export async function unknownFunctionIn(statement: string, database: TestDatabase): Promise<string | undefined> {
  // Only a SELECT can be serialised, so the start of a CREATE TABLE AS or an INSERT is left out.
  const selects = [...tokensOf(statement)].filter(([token]) => /^(?:select|from|with)$/i.test(token));
  const select = statement.slice(selects[0]?.index);
  const called = await database.tryQuery(`
    SELECT unnest(regexp_extract_all(json_serialize_sql(${sqlString(select)}), '"function_name":"(\\w+)"', 1))
    EXCEPT SELECT lower(function_name) FROM duckdb_functions()`);
  for (const [name] of called?.rows ?? []) {
    const error = await database.run(`SELECT ${sqlIdentifier(name ?? "")}()`);
    if (error && UNKNOWN_FUNCTION.test(error)) return withoutExcerpt(error);
  }
  return undefined;
}

import { sqlIdentifier } from "../../engines/sql.js";
import type { TestDatabase } from "../database.js";

export interface AddedFunction {
  name: string;
  description: string;
  example: string;
}

/** What loading an extension does to DuckDB's catalog. All names are in lower case. */
export interface Survey {
  builtIn: ReadonlySet<string>;
  /** Those that are new, have a new overload, or were replaced. */
  added: readonly AddedFunction[];
  /** Of the types, collations and settings. */
  otherNames: ReadonlySet<string>;
}

const SNAPSHOT = "CREATE TEMP TABLE duckext_before AS FROM duckdb_functions()";
const OVERLOADS = `SELECT function_name, function_type = 'scalar' AND stability = 'CONSISTENT', array_to_string(parameter_types, ';')
  FROM duckext_before`;
const CHANGED = `SELECT function_name, description, examples[1]
  FROM (FROM duckdb_functions() EXCEPT FROM duckext_before) ORDER BY description NULLS FIRST`;
const OTHER_NAMES = `SELECT type_name FROM duckdb_types() UNION SELECT name FROM duckdb_settings()
  UNION SELECT collname FROM pragma_collations()`;

const SAMPLES: readonly [type: RegExp, literal: string][] = [
  [/^(?:VARCHAR|BLOB)$/, "' Duck 12'"],
  [/^(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|BOOLEAN)$/, "3"],
  [/^(?:FLOAT|DOUBLE)$/, "0.75"],
  [/^(?:DATE|TIMESTAMP)$/, "'2024-02-29'"],
];

function sampleCall(name: string, types: readonly string[]): string[] {
  const values = types.map((type) => SAMPLES.find(([pattern]) => pattern.test(type))?.[1].concat(`::${type}`));
  return values.includes(undefined) ? [] : [`SELECT ${sqlIdentifier(name)}(${values.join(", ")})`];
}

/** `undefined` for an error, whose text may change with the catalog. */
async function answerTo(database: TestDatabase, call: string): Promise<string | undefined> {
  return JSON.stringify((await database.tryQuery(call))?.rows);
}

/**
 * Loads the extension. DuckDB 1.5 lists a replaced overload exactly as before, so the built-in scalars among
 * `suspects` are also called, before and after.
 */
export async function surveyLoading(database: TestDatabase, suspects: ReadonlySet<string>): Promise<Survey> {
  const rowsOf = async (sql: string) => (await database.query(sql)).rows.map((row) => row.map((value) => value ?? ""));
  await database.run(SNAPSHOT);
  const overloads = await rowsOf(OVERLOADS);
  const calls = [];
  for (const [name = "", isPure, types] of overloads) {
    if (isPure !== "true" || !suspects.has(name)) continue;
    for (const sql of sampleCall(name, types ? types.split(";") : [])) {
      calls.push({ name, sql, before: await answerTo(database, sql) });
    }
  }

  await database.requireOwn();
  const added = new Map<string, AddedFunction>();
  for (const { name, sql, before } of calls) {
    if ((await answerTo(database, sql)) !== before) added.set(name, { name, description: "", example: "" });
  }
  for (const [written = "", description = "", example = ""] of await rowsOf(CHANGED)) {
    const name = written.toLowerCase();
    added.set(name, { name, description, example });
  }
  const namesIn = (rows: string[][]) => new Set(rows.map(([name = ""]) => name.toLowerCase()));
  return {
    builtIn: namesIn(overloads),
    added: [...added.values()].sort((a, b) => (a.name < b.name ? -1 : 1)),
    otherNames: namesIn(await rowsOf(OTHER_NAMES)),
  };
}

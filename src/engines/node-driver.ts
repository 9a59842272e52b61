// The child process that runs SQL in @duckdb/node-api.
import { createRequire } from "node:module";
import { constants } from "node:os";
import { join } from "node:path";
import type { Connection, NodeApi, Result } from "./node-api.js";
import type { Table } from "./protocol.js";
import { selectAsText } from "./select-as-text.js";
import { type DriverConnection, serve } from "./serve.js";

const [engineDir = ""] = process.argv.slice(2);
// See share-symbols.ts.
if (process.env.DUCKEXT_SHARE_SYMBOLS) {
  const { dlopen } = process;
  process.dlopen = (module, file) => dlopen(module, file, constants.dlopen.RTLD_LAZY | constants.dlopen.RTLD_GLOBAL);
}
const duckdb = createRequire(join(engineDir, "package.json"))("@duckdb/node-api") as NodeApi;

async function castToText(connection: Connection, value: unknown, type: unknown): Promise<string | null> {
  if (value === null || typeof value === "string") return value;
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  const result = await connection.run("SELECT (SELECT $1)::VARCHAR", [value], [type]);
  return String((await result.getRows())[0]?.[0]);
}

/** RETURNING, EXECUTE and the like cannot be a subquery, so their values go back to DuckDB to be cast. */
async function castResult(connection: Connection, result: Result): Promise<Table> {
  const types = result.columnTypes();
  // The client keeps a struct's fields by name, so unnamed ones overwrite each other.
  if (types.some((type) => String(type).includes('STRUCT("" '))) {
    throw new Error("@duckdb/node-api cannot read an unnamed struct from this statement; cast it to VARCHAR");
  }
  const rows = [];
  for (const values of await result.getRows()) {
    const row = [];
    for (const [column, value] of values.entries()) row.push(await castToText(connection, value, types[column]));
    rows.push(row);
  }
  return { names: result.columnNames(), types: types.map(String), rows };
}

async function query(connection: Connection, sql: string, firstResult: boolean): Promise<Table> {
  // What does not parse is run as written, which gives DuckDB's own error.
  const { count } = await connection.extractStatements(sql).catch(() => ({ count: 0 }));
  const fetch = async (select: string) => {
    const result = await connection.run(select);
    return { names: result.columnNames(), rows: await result.getRows() };
  };
  const table = count === 1 ? await selectAsText(sql, fetch) : undefined;
  // Given a list of values, even an empty one, the client answers with the last statement.
  return table ?? castResult(connection, await connection.run(sql, count > 1 && !firstResult ? [] : undefined));
}

const driven = (connection: Connection): DriverConnection => ({
  run: (sql) => connection.run(sql),
  query: (sql, firstResult) => query(connection, sql, firstResult),
  close: () => connection.closeSync(),
});

serve(async ({ path, settings }) => {
  const instance = await duckdb.DuckDBInstance.create(path, settings);
  return { connect: () => instance.connect().then(driven), close: () => instance.closeSync() };
});

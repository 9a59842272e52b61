// The child process that runs SQL in @duckdb/node-api. Requests come on stdin. Replies leave on
// descriptor 3, because an extension may print.
import { createRequire } from "node:module";
import { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { errorMessage } from "../support/errors.js";
import type { Connection, Instance, NodeApi, Result } from "./node-api.js";
import type { Address, Reply, Request, Table } from "./protocol.js";
import { sqlString } from "./sql.js";

const [engineDir = ""] = process.argv.slice(2);
const duckdb = createRequire(join(engineDir, "package.json"))("@duckdb/node-api") as NodeApi;
const replies = new Socket({ fd: 3, readable: false });
const databases = new Map<string, Instance>();
const connections = new Map<string, Promise<Connection>>();

const keyOf = (address: Address): string => `${address.database} ${address.connection}`;

function connectionTo(address: Address): Promise<Connection> {
  const connection = connections.get(keyOf(address)) ?? databases.get(address.database)?.connect();
  if (!connection) throw new Error(`database ${address.database} is not open`);
  connections.set(keyOf(address), connection);
  return connection;
}

async function shapeOf(connection: Connection, sql: string): Promise<"select" | "several" | "other"> {
  const statements = await connection.extractStatements(sql);
  if (statements.count > 1) return "several";
  // A PRAGMA is expanded to a SELECT, but query() does not take it.
  if (/^\s*pragma\b/im.test(sql)) return "other";
  const prepared = await statements.prepare(0);
  const isSelect = prepared.statementType === duckdb.StatementType.SELECT;
  prepared.destroySync();
  return isSelect ? "select" : "other";
}

/** The cast happens inside the query, so it works for every type, an extension's own included. */
async function selectAsText(connection: Connection, sql: string): Promise<Table> {
  const result = await connection.run(`SELECT COLUMNS(*)::VARCHAR, typeof(COLUMNS(*)) FROM query(${sqlString(sql)})`);
  const width = result.columnTypes().length / 2;
  const rows = (await result.getRows()) as (string | null)[][];
  const types = rows[0]?.slice(width).map(String) ?? Array<string>(width).fill("");
  return { types, rows: rows.map((row) => row.slice(0, width)) };
}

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
  return { types: types.map(String), rows };
}

async function query(connection: Connection, sql: string, firstResult: boolean): Promise<Table> {
  const select = sql.replace(/^\s*call\s/i, "FROM ");
  // What does not prepare is run as written, which gives DuckDB's own error.
  const shape = await shapeOf(connection, select).catch(() => "other");
  if (shape === "select") return selectAsText(connection, select);
  // Given a list of values, even an empty one, the client answers with the last statement.
  return castResult(connection, await connection.run(sql, shape === "several" && !firstResult ? [] : undefined));
}

async function perform(request: Request): Promise<Table | undefined> {
  switch (request.action) {
    case "open":
      databases.set(request.database, await duckdb.DuckDBInstance.create(request.path, request.settings));
      return;
    case "run":
      await (await connectionTo(request)).run(request.sql);
      return;
    case "query":
      return query(await connectionTo(request), request.sql, request.result === "first");
    case "disconnect":
      (await connections.get(keyOf(request)))?.closeSync();
      connections.delete(keyOf(request));
      return;
    case "close":
      for (const connection of connections.values()) (await connection).closeSync();
      for (const database of databases.values()) database.closeSync();
      return;
  }
}

async function answer(line: string): Promise<void> {
  const request = JSON.parse(line) as Request & { id: number };
  const send = (reply: Omit<Reply, "id">) => replies.write(`${JSON.stringify({ id: request.id, ...reply })}\n`);
  try {
    send({ table: await perform(request) });
  } catch (error) {
    send({ error: errorMessage(error) });
  }
}

createInterface({ input: process.stdin })
  .on("line", answer)
  // The parent is gone or done. An ordinary exit would wait for a query that may never return.
  .on("close", () => process.kill(process.pid, "SIGKILL"));

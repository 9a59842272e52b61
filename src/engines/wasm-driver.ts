// The child process that runs SQL in DuckDB-Wasm.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { errorMessage } from "../support/errors.js";
import type { Table } from "./protocol.js";
import { selectAsText } from "./select-as-text.js";
import { type DriverConnection, serve } from "./serve.js";
import { sqlString, statementsOf } from "./sql.js";
import type { WasmApi, WasmConnection } from "./wasm-api.js";
import { mendedRuntime } from "./wasm-runtime.js";

const [library = ""] = process.argv.slice(2);
const duckdb = createRequire(library)(join(dirname(library), "duckdb-node-blocking.cjs")) as WasmApi;

// Optimising DuckDB's hot functions takes ten times the work of a test run.
setFlagsFromString("--no-wasm-tier-up");
setFlagsFromString("--no-wasm-dynamic-tiering");

const runtime = mendedRuntime(duckdb.NODE_RUNTIME);
const bindings = await duckdb.createDuckDB({ eh: { mainModule: library } }, new duckdb.VoidLogger(), runtime);
await bindings.instantiate();

const nameIn = (path: string): string => basename(path).replace(/\..*/, "").toLowerCase();

/** The files that a LOAD has given by their path, by the extension's name. */
const extensions = new Map<string, string>();

/** DuckDB-Wasm downloads every extension, with this if it exists. So it gets those files, and never the network. */
class LocalRequest {
  status = 404;
  response: Uint8Array | undefined;

  open(_method: string, url: string): void {
    const path = extensions.get(nameIn(url));
    if (path) [this.status, this.response] = [200, readFileSync(path)];
  }

  send(): void {}
}
Object.assign(globalThis, { XMLHttpRequest: LocalRequest });

function fetchRows(connection: WasmConnection, sql: string) {
  try {
    const table = connection.query(sql);
    const { fields } = table.schema;
    const columns = fields.map((_, column) => [...table.getChildAt(column)]);
    const rows = Array.from({ length: table.numRows }, (_, row) => columns.map((values) => values[row]));
    return { names: fields.map(({ name }) => name), types: fields.map(({ type }) => String(type)), rows };
  } catch (error) {
    // DuckDB's own errors are plain ones. Any other is a trap or an abort, after which its memory cannot be trusted.
    if (error instanceof Error && error.name === "Error") throw error;
    console.error(error instanceof Error ? error.stack : errorMessage(error));
    process.exit(1);
  }
}

function duckdbType(arrowType: string): string {
  if (/^U?[Ii]nt\d+$/.test(arrowType)) return "HUGEINT";
  if (arrowType === "Bool") return "BOOLEAN";
  if (arrowType === "Float64") return "DOUBLE";
  if (arrowType === "Utf8") return "VARCHAR";
  throw new Error(`duckext cannot read a value of type ${arrowType} from this statement; cast it to VARCHAR`);
}

/** RETURNING, EXECUTE and the like cannot be a subquery, so only the plainest of their values can be spelt. */
function plainResult(connection: WasmConnection, sql: string): Table {
  const { names, types, rows } = fetchRows(connection, sql);
  const spelt = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
  return { names, types: types.map((type) => (rows.length > 0 ? duckdbType(type) : "")), rows: spelt };
}

async function query(connection: WasmConnection, sql: string, firstResult: boolean): Promise<Table> {
  let table: Table | undefined;
  let selected: Table | undefined;
  for (const statement of statementsOf(sql)) {
    const rows = await selectAsText(statement, async (select) => fetchRows(connection, select));
    selected ??= rows;
    table = rows ?? plainResult(connection, statement);
  }
  return (firstResult && selected) || table || { names: [], types: [], rows: [] };
}

function run(connection: WasmConnection, sql: string): void {
  const path = /^LOAD '(.+\.wasm)'$/.exec(sql)?.[1]?.replaceAll("''", "'");
  if (path) extensions.set(nameIn(path), path);
  fetchRows(connection, path ? `LOAD ${sqlString(nameIn(path))}` : sql);
}

const driven = (connection: WasmConnection): DriverConnection => ({
  run: async (sql) => run(connection, sql),
  query: (sql, firstResult) => query(connection, sql, firstResult),
  close: () => connection.close(),
});

let isOpen = false;

serve(async ({ path, settings }) => {
  // DuckDB-Wasm holds one database at a time, so a second one is only more connections to the first.
  if (!isOpen) {
    const accessMode = duckdb.DuckDBAccessMode[settings.access_mode === "read_only" ? "READ_ONLY" : "READ_WRITE"];
    bindings.open({ path, accessMode, allowUnsignedExtensions: true });
  }
  isOpen = true;
  return {
    connect: async () => driven(bindings.connect()),
    close: () => {
      if (isOpen) bindings.reset();
      isOpen = false;
    },
  };
});

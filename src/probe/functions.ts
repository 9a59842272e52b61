import { sqlIdentifier, sqlString } from "../engines/sql.js";
import { UserError } from "../support/errors.js";
import type { Answer, Rows } from "./lab/answer.js";
import type { Lab } from "./lab/lab.js";

export interface Overload {
  parameters: readonly string[];
  types: readonly string[];
  /** The type of any further arguments. */
  varargs: string | null;
}

/** The overloads of one kind that the extension adds under one name. */
export interface AddedFunction {
  /** In lower case. */
  name: string;
  /** The name as a call spells it. */
  sql: string;
  /** `scalar`, `aggregate` and `table` are probed. */
  kind: string;
  aliasOf: string | undefined;
  overloads: Overload[];
  /** It may have side effects, and two calls may differ. */
  isVolatile: boolean;
  /** The same arguments must give the same answer in every query. */
  isConsistent: boolean;
  /** DuckDB has overloads of its own under this name. */
  extendsBuiltIn: boolean;
  examples: string[];
  /** The SQL of a macro. */
  body: string;
}

interface Listed extends Overload {
  schema: string;
  name: string;
  kind: string;
  alias: string | null;
  stability: string | null;
  examples: string[] | null;
  body: string | null;
}

const LISTING = `SELECT schema_name AS schema, lower(function_name) AS name, function_type AS kind, lower(alias_of) AS alias,
  parameters, parameter_types AS types, varargs, stability, examples, macro_definition AS body
  FROM duckdb_functions()`;
const BEFORE = `CREATE TABLE probe_before AS ${LISTING}`;
const ADDED = `SELECT to_json(added), name IN (SELECT name FROM probe_before),
    name IN (SELECT keyword_name FROM duckdb_keywords())
  FROM (${LISTING} EXCEPT FROM probe_before) AS added ORDER BY name, kind, len(types), types, parameters`;
const LOADED = "SELECT extension_name FROM duckdb_extensions() WHERE loaded";

function rowsOrRefusal(answer: Answer): Rows {
  if (answer.is === "rows") return answer.rows;
  throw new UserError(
    `The extension does not load: ${"error" in answer ? answer.error : answer.is}`,
    "`duckext test` says more about a failed load.",
  );
}

/** Lists what loading the binary adds. `lab` must not load it by itself. */
export async function listFunctions(lab: Lab, extension: { name: string; path: string }): Promise<AddedFunction[]> {
  const load = `LOAD ${sqlString(extension.path)}`;
  const loadedAfter = async (setup: string[]): Promise<string[]> =>
    rowsOrRefusal(await lab.ask({ setup, query: LOADED })).map(([name]) => name ?? "");
  const known = [extension.name.toLowerCase(), ...(await loadedAfter([]))];
  // The functions of an extension that this one loads are not the author's.
  const others = (await loadedAfter([BEFORE, load])).filter((name) => !known.includes(name));
  const setup = [...others.map((name) => `LOAD ${sqlString(name)}`), BEFORE, load];

  const functions = new Map<string, AddedFunction>();
  for (const [json, isBuiltIn, isKeyword] of rowsOrRefusal(await lab.ask({ setup, query: ADDED }))) {
    const { schema, name, kind, alias, stability, examples, body, ...overload } = JSON.parse(json ?? "") as Listed;
    const spelt = /^[a-z_]\w*$/.test(name) && isKeyword !== "true" ? name : sqlIdentifier(name);
    const sql = schema === "main" ? spelt : `${sqlIdentifier(schema)}.${spelt}`;
    const added = functions.get(`${kind} ${sql}`) ?? {
      ...{ name, sql, kind, aliasOf: alias ?? undefined, extendsBuiltIn: isBuiltIn === "true" },
      ...{ overloads: [], examples: [], body: "", isVolatile: false, isConsistent: true },
    };
    functions.set(`${kind} ${sql}`, added);
    added.overloads.push(overload);
    added.examples.push(...(examples ?? []));
    added.body += ` ${body ?? ""}`;
    added.isVolatile ||= stability === "VOLATILE";
    added.isConsistent &&= stability === null || stability === "CONSISTENT";
  }
  return [...functions.values()];
}

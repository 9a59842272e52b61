import { errorMessage } from "../support/errors.js";
import type { Table } from "./protocol.js";
import { sqlString, tokensOf } from "./sql.js";

/** A client's own result: the names of the columns, and the values as the client has them. */
export type Fetch = (sql: string) => Promise<{ names: readonly string[]; rows: readonly (readonly unknown[])[] }>;

const STARTS_A_SELECT = /^(?:select|from|with|values|table|describe|desc|show|summarize|pivot|unpivot|call|\()$/i;

/**
 * Runs a SELECT with the cast to text inside it, which works for every type, an extension's own included. Gives
 * `undefined` for other SQL. Only the parser is asked which it is, as a table function may act when it is bound.
 */
export async function selectAsText(sql: string, fetch: Fetch): Promise<Table | undefined> {
  const [first] = tokensOf(sql);
  if (!first || !STARTS_A_SELECT.test(first[0])) return undefined;
  const select = first[0].toLowerCase() === "call" ? `FROM${sql.slice(first.index + first[0].length)}` : sql;
  try {
    const { names, rows } = await fetch(
      `SELECT COLUMNS(*)::VARCHAR, typeof(COLUMNS(*)) FROM query(${sqlString(select)})`,
    );
    const width = names.length / 2;
    const types = rows[0]?.slice(width).map(String) ?? Array<string>(width).fill("");
    return { names: names.slice(0, width), types, rows: rows.map((row) => row.slice(0, width) as (string | null)[]) };
  } catch (error) {
    if (errorMessage(error).startsWith("Parser Error")) return undefined;
    throw error;
  }
}

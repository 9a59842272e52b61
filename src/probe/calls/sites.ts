// Finds calls by their tokens. DuckDB's own parser gives a tree only for a SELECT, and none for a bare example.
import { tokensOf } from "../../engines/sql.js";
import type { Source, Statement } from "./sources.js";

export interface Argument {
  /** Set for `name := value`. */
  name: string | undefined;
  sql: string;
}

/** A call as the author wrote it. */
export interface Site {
  arguments: Argument[];
  /** Makes a query of a select list, over the rows that the call is given. */
  over: ((columns: string) => string) | undefined;
  earlier: readonly Statement[];
}

interface Token {
  word: string;
  start: number;
  end: number;
  /** A bracket has the depth of what is around it. */
  depth: number;
}

const MAX_SITES = 200;
const ENDS_FROM = /^(?:group|order|having|limit|window|qualify|union|except|intersect|select|returning)$/;

function read(sql: string): Token[] {
  let depth = 0;
  return [...tokensOf(sql)].map(({ 0: text, index }) => {
    if (/^[)\]}]$/.test(text)) depth--;
    const token = { word: text.toLowerCase(), start: index, end: index + text.length, depth };
    if (/^[([{]$/.test(text)) depth++;
    return token;
  });
}

/** On one line and without comments, as a record of a test file cannot hold an empty line. */
const spell = (sql: string, tokens: readonly Token[]): string =>
  tokens
    .map(({ start, end }, at) => (at > 0 && tokens[at - 1]?.end !== start ? " " : "") + sql.slice(start, end))
    .join("");

export const onOneLine = (sql: string): string => spell(sql, read(sql));

const isCallOf = (name: string, tokens: readonly Token[], at: number): boolean =>
  tokens[at]?.word.replace(/^"|"$/g, "") === name && tokens[at + 1]?.word === "(";

/** Also true of a pragma, or of SQL inside a text, as leaving a function out must not depend on how it is called. */
export const mentions = (sql: string, name: string): boolean =>
  sql
    .toLowerCase()
    .split(/[^\w\u0080-\uffff]+/)
    .includes(name);

function argumentsOf(sql: string, inside: readonly Token[], depth: number, takesEquals: boolean): Argument[] {
  const order = inside.findIndex((token) => token.depth === depth && /^(?:order|ignore|respect)$/.test(token.word));
  const groups: Token[][] = [[]];
  for (const token of inside.slice(inside[0]?.word === "distinct" ? 1 : 0, order < 0 ? undefined : order)) {
    if (token.word === "," && token.depth === depth) groups.push([]);
    else groups.at(-1)?.push(token);
  }
  const named = takesEquals ? /^(\w+|"[^"]+") ?(?::=|=>|=) ?([\s\S]*)/ : /^(\w+|"[^"]+") ?(?::=|=>) ?([\s\S]*)/;
  return groups
    .filter((group) => group.length > 0)
    .map((group) => {
      const text = spell(sql, group);
      const [, name, value = text] = named.exec(text) ?? [];
      return { name, sql: value };
    });
}

/** The FROM and WHERE of the SELECT that a call stands in, under the statement's WITH. */
function rowsAround(sql: string, tokens: readonly Token[], call: number): Site["over"] {
  let [start, depth] = [call, tokens[call]?.depth ?? 0];
  for (; start >= 0; start--) {
    const token = tokens[start] as Token;
    depth = Math.min(depth, token.depth);
    if (token.depth === depth && token.word === "select") break;
  }
  if (start < 0) return undefined;
  const endOf = (from: number, ends: RegExp): number => {
    const end = tokens.findIndex((t, at) => at > from && (t.depth < depth || (t.depth === depth && ends.test(t.word))));
    return end < 0 ? tokens.length : end;
  };
  let from = endOf(start, /^(?:from|union|except|intersect)$/);
  if (tokens[from]?.word !== "from") {
    from = tokens.findLastIndex((token, at) => at < start && token.depth === depth && token.word === "from");
  }
  if (from < 0) return undefined;
  const clause = spell(sql, tokens.slice(from, endOf(from, ENDS_FROM)));
  const withAt = tokens.findIndex(({ word, depth }) => word === "with" && depth === 0);
  const body = tokens.findIndex(({ word, depth }, at) => at > withAt && depth === 0 && /^(?:select|from)$/.test(word));
  const common = withAt >= 0 && withAt < call ? spell(sql, tokens.slice(withAt, body)) : "";
  return (columns) => `${common} SELECT ${columns} ${clause}`;
}

/** The first calls of a function, in the order of the sources. Only a table function takes `name = value`. */
export function* sitesOf(name: string, isTable: boolean, sources: readonly Source[]): Generator<Site> {
  let left = MAX_SITES;
  for (const source of sources) {
    for (const [index, { sql }] of source.entries()) {
      const tokens = sql.toLowerCase().includes(name) ? read(sql) : [];
      for (const [at, { depth }] of tokens.entries()) {
        if (!isCallOf(name, tokens, at)) continue;
        const close = tokens.findIndex((token, later) => later > at + 1 && token.depth === depth);
        if (left-- === 0) return;
        if (close < 0) continue;
        yield {
          arguments: argumentsOf(sql, tokens.slice(at + 2, close), depth + 1, isTable),
          over: rowsAround(sql, tokens, at),
          earlier: source.slice(0, index),
        };
      }
    }
  }
}

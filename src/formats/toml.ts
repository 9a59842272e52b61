import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import type { Place, SourceFile } from "../tree/source-file.js";

/** A TOML value with its place. A table's place is its header, or the key that opens it. */
export interface Toml {
  at: Place;
  scalar?: string | number | boolean;
  /** A float is not an integer to Cargo, though JavaScript cannot tell them apart. */
  isFloat?: boolean;
  items?: Toml[];
  entries?: Map<string, Toml>;
}

export interface TomlFailure {
  message: string;
  /** The file may well be sound: it is more than we read. */
  pastLimit?: true;
  at: Place;
}

const MAX_NESTING = 100;

/** The parser takes some kilobytes for each. */
const MAX_VALUES = 30_000;

/** The parser overflows the stack on a long string, and no rule reads that far into one. */
const MAX_STRING_LENGTH = 10_000;

const TOKEN =
  /#[^\n]*|"""(?:[^\\]|\\.)*?(?:"{3,5}|$)|'''.*?(?:'{3,5}|$)|"(?:[^"\\\n]|\\[^\n])*"?|'[^'\n]*'?|[[\]{},=.]/gs;

class PastLimit extends RangeError {}

export function lookUp(value: Toml | undefined, ...keys: string[]): Toml | undefined {
  return keys.reduce((table, key) => table?.entries?.get(key), value);
}

export const stringOf = (value: Toml | undefined): string | undefined =>
  typeof value?.scalar === "string" ? value.scalar : undefined;

export const stringsOf = (value: Toml | undefined): string[] =>
  value?.items?.flatMap((item) => stringOf(item) ?? []) ?? [];

const keyNames = (key: AST.TOMLKey): string[] =>
  key.keys.map((part) => (part.type === "TOMLBare" ? part.name : part.value));

function convert(file: SourceFile, program: AST.TOMLProgram): Toml {
  const place = ({ range }: AST.TOMLNode): Place => file.at(range[0], range[1]);

  const descend = (from: Toml, names: readonly string[], at: Place): Toml =>
    names.reduce((table, name) => {
      table.entries ??= new Map();
      const child = table.entries.get(name) ?? { at };
      table.entries.set(name, child);
      return child.items?.at(-1) ?? child;
    }, from);

  const fill = (table: Toml, pairs: readonly AST.TOMLKeyValue[]): Toml => {
    table.entries ??= new Map();
    for (const { key, value } of pairs) Object.assign(descend(table, keyNames(key), place(key)), content(value));
    return table;
  };

  const content = (node: AST.TOMLContentNode): Toml => {
    const at = place(node);
    if (node.type === "TOMLArray") return { at, items: node.elements.map((item) => content(item)) };
    if (node.type === "TOMLInlineTable") return fill({ at }, node.body);
    return { at, scalar: node.value instanceof Date ? Number.NaN : node.value, isFloat: node.kind === "float" };
  };

  const root: Toml = { at: file.at() };
  for (const node of program.body[0].body) {
    if (node.type === "TOMLKeyValue") {
      fill(root, [node]);
      continue;
    }
    const names = keyNames(node.key);
    const at = place(node.key);
    const listed =
      node.kind === "array" ? lookUp(descend(root, names.slice(0, -1), at), ...names.slice(-1)) : undefined;
    listed?.items?.push({ at });
    const table = descend(root, names, at);
    if (node.kind === "array" && !listed) table.items = [{ at }];
    fill(Object.assign(table.items?.at(-1) ?? table, { at }), node.body);
  }
  return root;
}

/** The text with each long string emptied and every offset kept. It throws a `RangeError` past a limit. */
function withinLimits(text: string): string {
  let [depth, values] = [0, 0];
  return text.replace(TOKEN, (token) => {
    if (token.length === 1) {
      depth += "[{".includes(token) ? 1 : "]}".includes(token) ? -1 : 0;
      if (depth > MAX_NESTING) throw new PastLimit(`it nests more than ${MAX_NESTING} levels deep`);
      if (++values > MAX_VALUES) throw new PastLimit(`it has more than ${MAX_VALUES} keys and values`);
    }
    const isClosedString = /^["']/.test(token) && token.endsWith(token.charAt(0));
    return isClosedString && token.length > MAX_STRING_LENGTH ? '""'.padEnd(token.length) : token;
  });
}

/** Takes TOML 1.1, as today's Cargo does. */
export function readToml(file: SourceFile): { root: Toml; failure?: TomlFailure } {
  try {
    return { root: convert(file, parseTOML(withinLimits(file.text), { tomlVersion: "1.1" })) };
  } catch (error) {
    const root = { at: file.at() };
    if (error instanceof ParseError) return { root, failure: { message: error.message, at: file.at(error.index) } };
    if (!(error instanceof RangeError)) throw error;
    const message = error instanceof PastLimit ? error.message : "a key or a value in it is too long";
    return { root, failure: { message, at: file.at(), pastLimit: true } };
  }
}

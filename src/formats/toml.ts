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
  at: Place;
}

const MAX_NESTING = 100;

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

  const fill = (table: Toml, pairs: readonly AST.TOMLKeyValue[], depth: number): Toml => {
    table.entries ??= new Map();
    for (const { key, value } of pairs) Object.assign(descend(table, keyNames(key), place(key)), content(value, depth));
    return table;
  };

  const content = (node: AST.TOMLContentNode, depth: number): Toml => {
    const at = place(node);
    if (depth > MAX_NESTING) throw new RangeError();
    if (node.type === "TOMLArray") return { at, items: node.elements.map((item) => content(item, depth + 1)) };
    if (node.type === "TOMLInlineTable") return fill({ at }, node.body, depth + 1);
    return { at, scalar: node.value instanceof Date ? Number.NaN : node.value, isFloat: node.kind === "float" };
  };

  const root: Toml = { at: file.at() };
  for (const node of program.body[0].body) {
    if (node.type === "TOMLKeyValue") {
      fill(root, [node], 0);
      continue;
    }
    const names = keyNames(node.key);
    const at = place(node.key);
    const listed =
      node.kind === "array" ? lookUp(descend(root, names.slice(0, -1), at), ...names.slice(-1)) : undefined;
    listed?.items?.push({ at });
    const table = descend(root, names, at);
    if (node.kind === "array" && !listed) table.items = [{ at }];
    fill(Object.assign(table.items?.at(-1) ?? table, { at }), node.body, 0);
  }
  return root;
}

/** Takes TOML 1.1, as today's Cargo does. */
export function readToml(file: SourceFile): { root: Toml; failure?: TomlFailure } {
  try {
    return { root: convert(file, parseTOML(file.text, { tomlVersion: "1.1" })) };
  } catch (error) {
    const root = { at: file.at() };
    if (error instanceof ParseError) return { root, failure: { message: error.message, at: file.at(error.index) } };
    if (!(error instanceof RangeError)) throw error;
    return { root, failure: { message: `It nests more than ${MAX_NESTING} levels deep`, at: file.at() } };
  }
}

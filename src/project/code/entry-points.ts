import type { Place } from "../source-file.js";
import type { CodeFile } from "./code-file.js";
import { closingOf } from "./mask.js";

export const ENTRY_SUFFIXES = {
  c: "_init_c_api",
  "c-v2": "_init_c_api_v2",
  cpp: "_duckdb_cpp_init",
  legacy: "_init",
} as const;

export type EntryKind = keyof typeof ENTRY_SUFFIXES;

export interface EntryPoint {
  kind: EntryKind;
  /** The symbol without its suffix. `from-build` is whatever the build calls the extension. */
  name: string | { is: "from-build" | "unknown" };
  at: Place;
  /** The whole symbol, when it has none of the suffixes. */
  misspelt?: string;
}

const SYMBOL_HINT = /_init_c_api|_duckdb_cpp_init/;
const FROM_BUILD = { is: "from-build" } as const;
const NOT_READ = { is: "unknown" } as const;

function ofSymbol(symbol: string, at: Place): EntryPoint {
  const kind = (["c", "c-v2", "cpp"] as const).find((each) => symbol.endsWith(ENTRY_SUFFIXES[each]));
  if (!kind) return { kind: "c", name: "", misspelt: symbol, at };
  return { kind, name: symbol.slice(0, -ENTRY_SUFFIXES[kind].length), at };
}

function* rustEntries(code: CodeFile): Generator<EntryPoint> {
  const { text } = code.file;
  for (const { groups, at } of code.search("duckdb_entrypoint", /[[,:]\s*duckdb_entrypoint_c_api(_v2)?\s*([(\])])/g)) {
    if (/\buse\s[^;]*$/.test(code.masked.slice(Math.max(at.start - 200, 0), at.start))) continue;
    const args = groups[1] === "(" ? text.slice(at.end, closingOf(code.masked, at.end - 1)) : "";
    const name = /ext_name\s*=\s*"([^"]*)"/.exec(args)?.[1]?.replaceAll("-", "_");
    yield {
      kind: groups[0] ? "c-v2" : "c",
      name: name ?? (args.includes("ext_name") ? NOT_READ : FROM_BUILD),
      at: code.file.at(at.start + 1, at.end + args.length),
    };
  }
  for (const { groups, at } of code.search("entry_point", /\bentry_point(?:_v2)?!\s*[({[]\s*(\$?\w+)/g)) {
    const [symbol = ""] = groups;
    yield symbol.startsWith("$") ? { kind: "c", name: NOT_READ, at } : ofSymbol(symbol, at);
  }
  for (const { groups, at } of code.search(SYMBOL_HINT, /\bfn\s+(\w+_(?:init_c_api(?:_v2)?|duckdb_cpp_init))\s*\(/g)) {
    // A function under the attribute, or a plain helper, exports nothing by its own name.
    const head = code.masked.slice(Math.max(at.start - 40, 0), at.start);
    if (/\bextern\s+(?:" *"\s+)?$/.test(head)) yield ofSymbol(groups[0] ?? "", at);
  }
  for (const { at } of code.search("export_name", /\bexport_name\s*=\s*(?:" *"|\w+!)/g)) {
    const symbol = /"(\w+)"/.exec(text.slice(at.start, at.end))?.[1];
    if (symbol === undefined) yield { kind: "c", name: NOT_READ, at };
    else if (symbol.includes("_init_c_api")) yield ofSymbol(symbol, at);
  }
}

function* cEntries(code: CodeFile): Generator<EntryPoint> {
  const hasBody = ({ end }: Place): boolean =>
    /^\s*(?:noexcept\s*)?(?:try\s*)?\{/.test(code.masked.substr(closingOf(code.masked, end - 1), 200));
  for (const { groups, at } of code.search(
    "DUCKDB_CPP_EXTENSION_ENTRY",
    /(?<!define\s+)\bDUCKDB_CPP_EXTENSION_ENTRY\s*\(\s*(\w+)/g,
  )) {
    const [name = ""] = groups;
    // A name in capitals is likely a macro.
    yield { kind: "cpp", name: /[a-z]/.test(name) ? name : NOT_READ, at };
  }
  for (const { at } of code.search(
    "DUCKDB_EXTENSION_ENTRYPOINT",
    /(?<!define\s+)\bDUCKDB_EXTENSION_ENTRYPOINT(?:_CUSTOM)?\b/g,
  )) {
    const defined = /#\s*define\s+DUCKDB_EXTENSION_NAME\s+(\w+)/.exec(code.masked)?.[1];
    const isDefault = /#\s*ifndef\s+DUCKDB_EXTENSION_NAME\b/.test(code.masked);
    yield {
      kind: code.file.text.includes("duckdb_extension_v2.h") ? "c-v2" : "c",
      name: defined && !isDefault ? defined : FROM_BUILD,
      at,
    };
  }
  for (const { groups, at } of code.search(SYMBOL_HINT, /\b(\w{1,100}_(?:init_c_api(?:_v2)?|duckdb_cpp_init))\s*\(/g)) {
    if (hasBody(at)) yield ofSymbol(groups[0] ?? "", at);
  }
  for (const { at } of code.search(SYMBOL_HINT, /(?:##\s*|,\s*)_(?:init_c_api|duckdb_cpp_init)\b/g)) {
    yield { kind: code.file.text.slice(at.start, at.end).includes("cpp") ? "cpp" : "c", name: NOT_READ, at };
  }
  for (const { groups, at } of code.search(
    /_init\s*\(\s*(?:duckdb::)?DatabaseInstance/,
    /\bvoid\s+(\w{1,100})_init\s*\((?=\s*(?:duckdb::)?DatabaseInstance\b)/g,
  )) {
    if (hasBody(at)) yield { kind: "legacy", name: groups[0] ?? "", at };
  }
}

export const entryPointsIn = (code: CodeFile): EntryPoint[] => [
  ...(code.language === "rust" ? rustEntries(code) : cEntries(code)),
];

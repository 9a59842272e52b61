import type { Place } from "../../tree/source-file.js";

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
  /** The compiler mangles its name, so that DuckDB cannot look it up. */
  mangled?: boolean;
}

export const SYMBOL_HINT = /_init_c_api|_duckdb_cpp_init/;
export const FROM_BUILD = { is: "from-build" } as const;
export const NOT_READ = { is: "unknown" } as const;

const kindOf = (symbol: string) =>
  (["c", "c-v2", "cpp"] as const).find((each) => symbol.endsWith(ENTRY_SUFFIXES[each]));

export const isEntrySymbol = (symbol: string): boolean => kindOf(symbol) !== undefined;

/** `meant` is the kind to assume when the symbol has none of the suffixes. */
export function ofSymbol(symbol: string, at: Place, meant: EntryKind = "c"): EntryPoint {
  const kind = kindOf(symbol);
  if (!kind) return { kind: meant, name: "", misspelt: symbol, at };
  return { kind, name: symbol.slice(0, -ENTRY_SUFFIXES[kind].length), at };
}

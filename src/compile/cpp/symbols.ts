import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../support/process.js";

/** What stands before the name in a mangled symbol: the mark of a vtable, a thunk or a guard, and the qualifiers. */
const BEFORE_THE_NAME = /^_Z(?:T[VISTHW]|Th\w+?_|Tv\w+?_\w+?_|GV)?Z?(?:N[KVRO]*)?/;
const OF_THE_CPP_LIBRARY =
  /^(?:_Z(?:T[VISTHW]|Th\w+?_|Tv\w+?_\w+?_|GV)?(?:N[KVRO]*)?(?:S[tabsiod]|10__cxxabiv1)|_ZT[IS]P?K?(?:[a-z]|D\w)$|_Z(?:n[wa]|d[la])|__cxa_|__gxx_|__dynamic_cast$)/;
/** DuckDB defines these for `int64_t` and `uint64_t`, which only Linux calls `long` and `unsigned long`. */
const VALUE_AS_LONG = /^_ZNK?6duckdb5Value\d+\w+?I[lm]EE/;
const COMMENT_OR_WORD = /\/\/.*|\/\*[\s\S]*?\*\/|\w+/g;

/** The folders of `third_party` that are compiled into DuckDB, each with what its outermost names start with. */
const VENDORED: Readonly<Record<string, RegExp>> = {
  fastpforlib: /^duckdb_fastpforlib$/,
  fmt: /^duckdb_fmt$/,
  fsst: /^duckdb_fsst_/,
  hyperloglog: /^duckdb_hll$/,
  libpg_query: /^duckdb_libpgquery$/,
  mbedtls: /^(?:duckdb_mbedtls$|mbedtls_)/,
  miniz: /^duckdb_miniz$/,
  re2: /^duckdb_re2$/,
  skiplist: /^duckdb_skiplistlib$/,
  yyjson: /^duckdb_yyjson$/,
  zstd: /^duckdb_zstd$/,
};

/** The parts of a symbol's qualified name, up to the first template argument or operator: `["duckdb", "Value"]`. */
export function nameParts(symbol: string): string[] {
  const start = BEFORE_THE_NAME.exec(symbol)?.[0];
  if (start === undefined) return [symbol];
  const parts: string[] = [];
  let rest = symbol.slice(start.length);
  for (let digits = /^\d+/.exec(rest)?.[0]; digits; digits = /^\d+/.exec(rest)?.[0]) {
    const end = digits.length + Number(digits);
    parts.push(rest.slice(digits.length, end));
    // What follows a name that is not nested is its parameters.
    rest = start.includes("N") ? rest.slice(end) : "";
  }
  return parts;
}

export const isOfCppLibrary = (symbol: string): boolean => OF_THE_CPP_LIBRARY.test(symbol);

export const existsOnlyOnLinux = (symbol: string): boolean => VALUE_AS_LONG.test(symbol);

/** The folder of `third_party` that defines a symbol. */
export function vendoredPartOf(symbol: string): string | undefined {
  const [outermost = ""] = nameParts(symbol);
  return Object.keys(VENDORED).find((part) => VENDORED[part]?.test(outermost));
}

function wordsOfHeaders(duckdbHeaders: string): Set<string> {
  const words = new Set<string>();
  for (const folder of [join(duckdbHeaders, "src", "include"), join(duckdbHeaders, "third_party", "utf8proc")]) {
    for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      if (!/\.[hi](?:pp)?$/.test(file)) continue;
      for (const word of readFileSync(join(folder, file), "latin1").match(COMMENT_OR_WORD) ?? []) words.add(word);
    }
  }
  return words;
}

/**
 * Gives the test of whether DuckDB's library defines a symbol. An extension's own code is in `duckdb::` too, so each
 * part of the name must stand in DuckDB's headers.
 */
export function duckdbSymbolTest(duckdbHeaders: string): (symbol: string) => boolean {
  let words: Set<string> | undefined;
  return (symbol) => {
    if (vendoredPartOf(symbol)) return true;
    const parts = nameParts(symbol);
    if (!/^(?:duckdb|utf8proc_)/.test(parts[0] ?? "")) return false;
    words ??= wordsOfHeaders(duckdbHeaders);
    return parts.every((part) => words?.has(part));
  };
}

/** Writes the mangled symbols in a text as the source has them: in full with `c++filt`, and else without parameters. */
export function demangled(text: string): string {
  const { ok, stdout } = run("c++filt", ["-n"], { input: text });
  return ok ? stdout : text.replace(/\b_Z\w+/g, (symbol) => nameParts(symbol).join("::") || symbol);
}

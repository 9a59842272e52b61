import type { CodeFile } from "../../formats/code/code-file.js";
import { type EntryPoint, FROM_BUILD, isEntrySymbol, NOT_READ, ofSymbol, SYMBOL_HINT } from "./entry-points.js";

const CPP_PATH = /\.(?:cc|cpp|cxx)$/;

/** What the first parameter of each kind of entry point is. */
const SIGNATURE =
  /\b(?:void|bool)\s+(\w+)\s*(?=\(\s*(?:duckdb::)?(DatabaseInstance|ExtensionLoader|duckdb_extension_info)\b)\(/g;

function* macroEntries(code: CodeFile): Generator<EntryPoint> {
  const uses = (macro: string, rest: string) =>
    code.search(macro, new RegExp(`\\b${macro}(?<!\\b(?:define|ifdef|ifndef|undef)\\s+\\w+)${rest}`, "g"));
  for (const { groups, at } of uses("DUCKDB_CPP_EXTENSION_ENTRY", "\\s*\\(\\s*(\\w+)")) {
    const [name = ""] = groups;
    // A name in capitals is likely a macro.
    yield { kind: "cpp", name: /[a-z]/.test(name) ? name : NOT_READ, at };
  }
  // The C++ wrapper over the second C API has a macro of its own.
  const wrapped = uses("DUCKDB_CPP_EXTENSION_ENTRYPOINT", "\\b");
  const entries = [...wrapped, ...uses("DUCKDB_EXTENSION_ENTRYPOINT", "(?:_CUSTOM)?\\b")];
  if (entries.length === 0) return;
  const [defined] = code.search("DUCKDB_EXTENSION_NAME", /#\s*define\s+DUCKDB_EXTENSION_NAME\s+(\w+)/g);
  const isDefault = /#\s*if(?:ndef\s|\s*!\s*defined\b)[\s(]*DUCKDB_EXTENSION_NAME\b/.test(code.masked);
  const written = isDefault ? undefined : defined?.groups[0];
  const name = written === undefined ? FROM_BUILD : /[a-z]/.test(written) ? written : NOT_READ;
  const kind =
    wrapped.length > 0 || /#\s*include\s*["<][\w./]*duckdb_extension_v2\.h/.test(code.file.text) ? "c-v2" : "c";
  for (const { at } of entries) yield { kind, name, at: written && defined ? defined.at : at };
}

function* handWrittenEntries(code: CodeFile): Generator<EntryPoint> {
  for (const { groups, at } of code.search(SYMBOL_HINT, /\b(\w{1,100}_(?:init_c_api(?:_v2)?|duckdb_cpp_init))\s*\(/g)) {
    if (code.hasBodyAfter(at.end - 1)) yield ofSymbol(groups[0] ?? "", at);
  }
  for (const { at } of code.search(SYMBOL_HINT, /(?:##\s*|,\s*)_(?:init_c_api|duckdb_cpp_init)\b/g)) {
    yield { kind: code.file.text.slice(at.start, at.end).includes("cpp") ? "cpp" : "c", name: NOT_READ, at };
  }
  for (const { groups, at } of code.search(/_init\s*\(|DUCKDB_EXTENSION_API|duckdb_extension_access/, SIGNATURE)) {
    const [symbol = "", takes] = groups;
    if (isEntrySymbol(symbol) || !code.hasBodyAfter(at.end - 1)) continue;
    if (takes === "DatabaseInstance") {
      if (symbol.endsWith("_init")) yield { kind: "legacy", name: symbol.slice(0, -"_init".length), at };
    } else if (/DUCKDB_(?:EXTENSION_API|CAPI_ENTRY_VISIBILITY)\s+$/.test(code.headBefore(at.start))) {
      yield ofSymbol(symbol, at, takes === "ExtensionLoader" ? "cpp" : "c");
    }
  }
}

export function cEntries(code: CodeFile): EntryPoint[] {
  const entries = [...macroEntries(code), ...handWrittenEntries(code)];
  // DuckDB's C++ macro leaves `extern "C"` to its user, who may spell it with a macro too.
  const lacksLinkage =
    entries.length > 0 && CPP_PATH.test(code.file.path) && !/\bextern\s+"|EXTERN_?C|DECLS/.test(code.masked);
  return entries.map((entry) => (entry.kind === "cpp" && lacksLinkage ? { ...entry, mangled: true } : entry));
}

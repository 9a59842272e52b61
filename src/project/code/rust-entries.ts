import { type CodeFile, NEARBY } from "../../formats/code/code-file.js";
import { type EntryPoint, FROM_BUILD, isEntrySymbol, NOT_READ, ofSymbol } from "./entry-points.js";

/** Any other attribute may be a macro that exports the function. */
const HARMLESS_ATTRIBUTE = /#\[(?:allow|expect|cfg|inline|doc|must_use)\b/g;

function* attributeEntries(code: CodeFile): Generator<EntryPoint> {
  for (const { groups, at } of code.search("duckdb_entrypoint", /[[,:]\s*duckdb_entrypoint_c_api(_v2)?\s*([(\])])/g)) {
    const end = groups[1] === "(" ? Math.min(code.closingOf(at.end - 1), at.end + NEARBY) : at.end;
    const key = /\bext(?:ension)?_name\s*=\s*/.exec(code.masked.slice(at.end, end));
    const value = key && /^"([^"]*)"/.exec(code.file.text.slice(at.end + key.index + key[0].length, end));
    yield {
      kind: groups[0] ? "c-v2" : "c",
      name: value?.[1]?.replaceAll("-", "_") ?? (key ? NOT_READ : FROM_BUILD),
      at: code.file.at(at.start + 1, end),
    };
  }
}

function* handWrittenEntries(code: CodeFile): Generator<EntryPoint> {
  const hint = /_init_c_api|_duckdb_cpp_init|duckdb_extension_access/;
  for (const { groups, at } of code.search(hint, /\bextern\s+(?:" *"\s+)?fn\s+(\w+)\s*\(/g)) {
    const [symbol = ""] = groups;
    const end = code.closingOf(at.end - 1);
    const isDefinition = /^[^;{]*\{/.test(code.masked.slice(end, end + NEARBY));
    const head = code.headBefore(at.start);
    if (!isDefinition || head.includes("export_name")) continue;
    const exported = head.includes("no_mangle");
    if (isEntrySymbol(symbol)) {
      // Attributes may lie beyond a long comment.
      const mangled = !exported && head.length < NEARBY && !head.replace(HARMLESS_ATTRIBUTE, "").includes("#");
      yield { ...ofSymbol(symbol, at), mangled };
    } else if (
      exported &&
      code.masked.slice(at.end, Math.min(end, at.end + NEARBY)).includes("duckdb_extension_access")
    ) {
      yield ofSymbol(symbol, at);
    }
  }
}

export function* rustEntries(code: CodeFile): Generator<EntryPoint> {
  yield* attributeEntries(code);
  for (const { groups, at } of code.search("entry_point", /\bentry_point(?:_v2)?!\s*[({[]\s*(\$?\w+)/g)) {
    const [symbol = ""] = groups;
    yield symbol.startsWith("$") ? { kind: "c", name: NOT_READ, at } : ofSymbol(symbol, at);
  }
  yield* handWrittenEntries(code);
  for (const { at } of code.search("export_name", /\bexport_name\s*=\s*(?:" *"|\w+!)/g)) {
    const symbol = /"(.*)"/.exec(code.file.text.slice(at.start, at.end))?.[1];
    if (symbol === undefined) yield { kind: "c", name: NOT_READ, at };
    else if (symbol.includes("_init_c_api") || isEntrySymbol(symbol)) yield ofSymbol(symbol, at);
  }
}

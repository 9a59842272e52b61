import { type CodeFile, NEARBY } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { compiledCode } from "../code/compiled.js";
import type { Project } from "../project.js";

/** A version of the C API that an entry point asks DuckDB for, whatever the binary is stamped with. */
export interface AskedVersion {
  version: string;
  /** The string, with its quotes. It may stand in a constant. */
  at: Place;
  /** The whole `key = "..."`, where the macro can do without it. */
  optionalArgument?: Place;
}

const MACRO_ARGUMENT = /\bmin_duckdb_version\s*=\s*" *"/g;
const OTHER_MACRO = /\bduckdb_extension\s*\([^()]{0,200}?\bapi_version\s*=\s*" *"/g;
const INIT_CALL = /\b(?:duckdb_rs_extension_api_init|init_extension(?:_v2|_with_\w+)?|DUCKDB_EXTENSION_API_INIT)\s*\(/g;
const THIRD_ARGUMENT = /^[^,;]+,[^,;]+,\s*(?:" *"|(?:\w+::)*(\w+))(?=\s*[,)])/;

/** The string that ends at the end of `at`. */
function lastString({ masked, file }: CodeFile, { end }: Place): AskedVersion {
  const start = masked.lastIndexOf('"', end - 2);
  return { version: file.text.slice(start + 1, end - 1), at: file.at(start, end) };
}

/** Gives nothing unless the name is defined once, as a string. */
function constant(name: string, code: readonly CodeFile[]): AskedVersion[] {
  const pattern = new RegExp(
    `\\b(?:(?:const|static|let)\\s+${name}\\b[^=;]{0,40}=\\s*|define\\s+${name}\\s+)" *"`,
    "g",
  );
  const found = code.flatMap((each) => each.search(name, pattern).map(({ at }) => lastString(each, at)));
  return found.length === 1 ? found : [];
}

function askedIn(code: CodeFile, all: readonly CodeFile[]): AskedVersion[] {
  const inCalls = code.search(/_api_init|init_extension|_API_INIT/, INIT_CALL).flatMap(({ at }) => {
    const [matched, name] = THIRD_ARGUMENT.exec(code.masked.slice(at.end, at.end + NEARBY)) ?? [];
    if (matched === undefined) return [];
    if (name === undefined) return lastString(code, code.file.at(at.end, at.end + matched.length));
    return constant(name, name === name.toUpperCase() ? all : [code]);
  });
  return [
    ...code
      .search("min_duckdb_version", MACRO_ARGUMENT)
      .map(({ at }) => ({ ...lastString(code, at), optionalArgument: at })),
    ...code.search("api_version", OTHER_MACRO).map(({ at }) => lastString(code, at)),
    ...inCalls.filter(({ version }) => /^v\d/.test(version)),
  ];
}

export const askedVersions = oncePer((project: Project): AskedVersion[] => {
  const all = compiledCode(project);
  return all.flatMap((code) => askedIn(code, all));
});

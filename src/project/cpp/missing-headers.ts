import type { DroppedHeader } from "../../ecosystem/breaks/v2.0/headers.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { withHeaders } from "../code/headers.js";
import { definitionsOf } from "./definitions.js";
import type { CppCode } from "./for-release.js";

/** For each file, the outside headers of every translation unit that it is part of. */
const headersAround = oncePer(({ files, preprocess }: CppCode): Map<CodeFile, Set<string>> => {
  const around = new Map(files.map((code) => [code, new Set<string>()]));
  for (const code of files) {
    const unit = [...withHeaders([[code, "yes"]], preprocess).keys()];
    const outside = unit.flatMap((part) => preprocess(part).includes.flatMap(({ header, own }) => (own ? [] : header)));
    for (const part of unit) for (const header of outside) around.get(part)?.add(header);
  }
  return around;
});

export interface MissingHeader {
  header: string;
  at: Place;
  /** No header that is out of sight, as in a submodule, might bring it either. */
  sure: boolean;
}

/** The uses in a file of what a header holds, where none of DuckDB's headers brings that one. */
export function missingHeaders(cpp: CppCode, code: CodeFile, dropped: readonly DroppedHeader[]): MissingHeader[] {
  return dropped.flatMap(({ header, use, bringers }) => {
    const uses = [...code.masked.matchAll(use)].filter(([text]) => !definitionsOf(cpp).has(text.split(/\W/)[0] ?? ""));
    const around = uses.length > 0 ? [...(headersAround(cpp).get(code) ?? [])] : [];
    if (around.some((each) => each === header || (each.startsWith("duckdb/") && bringers.test(each)))) return [];
    const sure = !around.some((each) => /^(?!duckdb[./]).*\.hpp$/.test(each));
    return uses.map(({ 0: text, index }) => ({ header, sure, at: code.file.at(index, index + text.length) }));
  });
}

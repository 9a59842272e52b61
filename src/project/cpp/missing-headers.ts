import type { DroppedHeader } from "../../ecosystem/breaks/v2.0/headers.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { includersAmong, reachedFrom } from "../code/headers.js";
import { definitionsNamed } from "./definitions.js";
import type { CppCode } from "./for-release.js";

type HeaderTest = (header: string) => boolean;

/** The files that are part of a translation unit in which such an outside header is included. */
const filesWith = oncePer(({ files, preprocess }: CppCode) => {
  const includers = includersAmong(files, preprocess);
  return oncePer((test: HeaderTest) => {
    const found = includers((code) => preprocess(code).includes.some(({ header, own }) => !own && test(header)));
    const units = files.filter((code) => found.has(code));
    return reachedFrom(units, preprocess);
  });
});

const brings = oncePer(
  ({ header, bringers }: DroppedHeader): HeaderTest =>
    (each) =>
      each === header || (each.startsWith("duckdb/") && bringers.test(each)),
);

const isOutOfSight: HeaderTest = (header) => /^(?!duckdb[./]).*\.hpp$/.test(header);

export interface MissingHeader {
  header: string;
  at: Place;
  /** No header that is out of sight, as in a submodule, might bring it either. */
  sure: boolean;
}

/** The uses in a file of what a header holds, where none of DuckDB's headers brings that one. */
export function missingHeaders(cpp: CppCode, code: CodeFile, dropped: readonly DroppedHeader[]): MissingHeader[] {
  return dropped.flatMap((entry) => {
    const found = code.matches(entry.use);
    if (found.length === 0 || filesWith(cpp)(brings(entry)).has(code)) return [];
    const sure = !filesWith(cpp)(isOutOfSight).has(code);
    return found
      .filter(([text]) => definitionsNamed(cpp, text.split(/\W/)[0] ?? "").length === 0)
      .map(({ 0: text, index }) => ({ header: entry.header, sure, at: code.file.at(index, index + text.length) }));
  });
}

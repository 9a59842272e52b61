import { resolveIn } from "../tree/paths.js";
import type { Place, SourceFile } from "../tree/source-file.js";

export interface Submodule {
  path: string;
  url: string | undefined;
  /** Of the URL, or else of the section. */
  at: Place;
  /** `update = none`: a recursive clone passes over it. */
  skipped: boolean;
}

/** The sections of a `.gitmodules` that have a path. */
export function readSubmodules(file: SourceFile | undefined): Submodule[] {
  if (!file) return [];
  const sections: Partial<Submodule>[] = [];
  for (const match of file.text.matchAll(
    /^[ \t]*(?:\[submodule\b|(path|url|update)[ \t]*=[ \t]*(?:"([^"\r\n]*)"|([^#;\r\n]*)))/gim,
  )) {
    const [whole, key, quoted, bare] = match;
    const value = quoted ?? bare?.trimEnd() ?? "";
    const end = match.index + whole.trimEnd().length;
    if (!key) sections.push({ at: file.at(match.index, end) });
    else if (key.toLowerCase() === "path") Object.assign(sections.at(-1) ?? {}, { path: resolveIn("", value) });
    else if (key.toLowerCase() === "update") Object.assign(sections.at(-1) ?? {}, { skipped: value === "none" });
    else Object.assign(sections.at(-1) ?? {}, { url: value, at: file.at(end - value.length, end) });
  }
  return sections.flatMap(({ path, url, at, skipped = false }) => (path && at ? { path, url, at, skipped } : []));
}

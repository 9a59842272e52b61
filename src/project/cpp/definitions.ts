import { type CodeFile, NEARBY } from "../../formats/code/code-file.js";
import { directivesOf } from "../../formats/code/directives.js";
import { oncePer } from "../../support/once.js";
import type { CppCode } from "./for-release.js";

export interface Definition {
  kind: "function" | "class" | "alias";
  /** From its name to its end, without comments and strings. */
  text: string;
}

const OPENING = /\b(?:(?:struct|class)\s+(\w+)[^;{}()]{0,200}\{|(\w+)\s*(?:=\s*\[[^\]]{0,80}\]\s*)?\()/g;
const UP_TO_BODY = /^(?:\s|const\b|noexcept\b|override\b|final\b|mutable\b)*(?:->[^;{}()]*|:[^;{}]*)?\{/;
const ALIAS = /\busing (\w+) =[^;]{1,200};|\btypedef [^;]{1,200}\b(\w+);/g;
const STATEMENTS = /^(?:if|for|while|switch|catch|constexpr)$/;

function* definitionsIn(code: CodeFile): Generator<[string, Definition]> {
  const { masked } = code;
  for (const { 0: opening, 1: type, 2: name = "", index } of masked.matchAll(OPENING)) {
    const end = code.closingOf(index + opening.length - 1);
    if (type) yield [type, { kind: "class", text: masked.slice(index, end) }];
    const gap = type || STATEMENTS.test(name) ? undefined : UP_TO_BODY.exec(masked.slice(end, end + NEARBY))?.[0];
    if (gap) yield [name, { kind: "function", text: masked.slice(index, code.closingOf(end + gap.length - 1)) }];
  }
  for (const { name, text } of directivesOf(code))
    if (name === "define") yield [/^\w*/.exec(text)?.[0] ?? "", { kind: "alias", text }];
  for (const { 0: text, 1: used, 2: defined = "" } of masked.matchAll(ALIAS))
    yield [used ?? defined, { kind: "alias", text }];
}

/** The project's functions, classes, macros and aliases, by their names without any qualifier. */
export const definitionsOf = oncePer(({ files }: CppCode): ReadonlyMap<string, Definition[]> => {
  const byName = new Map<string, Definition[]>();
  for (const code of files) {
    for (const [name, definition] of definitionsIn(code)) {
      if (!byName.has(name)) byName.set(name, []);
      byName.get(name)?.push(definition);
    }
  }
  return byName;
});

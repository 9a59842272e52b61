import type { CodeFile } from "../../formats/code/code-file.js";
import { directivesOf } from "../../formats/code/directives.js";
import { matchAt } from "../../formats/code/words.js";
import { groupBy } from "../../support/group-by.js";
import { onceEach, oncePer } from "../../support/once.js";
import type { CppCode } from "./for-release.js";

export class Definition {
  constructor(
    readonly kind: "function" | "class" | "alias",
    readonly name: string,
    private readonly code: CodeFile,
    /** From its name up to its body, or the whole of an alias. */
    readonly head: string,
    private readonly bodyAt?: number,
  ) {}

  /** From its name to its end, without comments and strings. */
  get text(): string {
    const { head, code, bodyAt } = this;
    return bodyAt === undefined ? head : head + code.masked.slice(bodyAt, code.closingOf(bodyAt));
  }
}

const within = (inner: string): string => String.raw`\((?:[^(){};]|\{\}${inner}){0,2000}\)`;
const PARAMETERS = within(`|${within(`|${within("")}`)}`);
const UP_TO_BODY = String.raw`(?:\s|const\b|noexcept\b|override\b|final\b|mutable\b){0,200}(?:->[^;{}()]{0,200}|:(?<=\)\s*:)[^;{}]{0,1000})?`;
const FUNCTION_HEAD = String.raw`\b(?!(?:if|for|while|switch|catch|constexpr)\b)(\w{1,200})\s{0,200}(?:=\s*\[[^\]]{0,80}\]\s*)?${PARAMETERS}${UP_TO_BODY}`;

/** It looks back from each brace, as those are far fewer than the names. */
const FUNCTION = new RegExp(String.raw`\{(?<=(${FUNCTION_HEAD})\{)`, "g");
const CLASS = /\b(?:struct|class)\s+(\w+)\b[^;{}()]{0,200}(?=\{)/g;
const ALIAS = /\busing (\w+) =[^;]{1,200};|\btypedef [^;]{1,200}\b(\w+);/g;

export const definitionsIn = oncePer((code: CodeFile): Definition[] => [
  ...code
    .matches(FUNCTION)
    .map(({ 1: head = "", 2: name = "", index }) => new Definition("function", name, code, head, index)),
  ...code
    .matches(CLASS)
    .map(({ 0: head, 1: name = "", index }) => new Definition("class", name, code, head, index + head.length)),
  ...code
    .matches(ALIAS)
    .map(({ 0: text, 1: used, 2: defined = "" }) => new Definition("alias", used ?? defined, code, text)),
  ...directivesOf(code)
    .filter(({ name }) => name === "define")
    .map(({ text }) => new Definition("alias", /^\w*/.exec(text)?.[0] ?? "", code, text)),
]);

/** The project's functions, classes, macros and aliases, by their names without any qualifier. */
export const definitionsOf = oncePer(
  ({ files }: CppCode): ReadonlyMap<string, Definition[]> => groupBy(files.flatMap(definitionsIn), ({ name }) => name),
);

/** Matches at a name that is being defined, and at some calls. A type in use, or a method's call, is neither. */
const MAY_DEFINE = /(?<=\b(?:struct|class|using|define)\s{1,200})|(?<![.]|->)\w+\s{0,200}(?:[(;]|=\s*\[)/y;

const mayDefine = (code: CodeFile, name: string): boolean =>
  code.offsetsOf(name).some((offset) => matchAt(MAY_DEFINE, code.masked, offset));

const finderOf = oncePer(({ files }: CppCode) =>
  onceEach((name: string) =>
    files
      .filter((code) => mayDefine(code, name))
      .flatMap(definitionsIn)
      .filter((each) => each.name === name),
  ),
);

/** As `definitionsOf`, for a few names. It reads only the files that may define them. */
export const definitionsNamed = (cpp: CppCode, name: string): Definition[] => finderOf(cpp)(name);

import type { Truth } from "../../formats/branches.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { type Definition, definitionsOf } from "./definitions.js";
import type { CppCode } from "./for-release.js";

/** A `ScalarFunction` that is made and not marked fallible. */
export interface UnmarkedScalar {
  code: CodeFile;
  /** The name of the class, or of the helper that makes it. */
  at: Place;
  /** Whether running it can throw an error of the kinds that need the mark. */
  throws: Truth;
}

const MADE = /(?:\b(\w+)\s*=\s*)?\b(?:\w+::)?(ScalarFunction|MakeScalar)(?:\s+(\w+))?\s*[({]/dg;
const MARK = /\bSet(?:Fallible|ErrorMode|ReturnsError)\b|\.errors\s*=/;
const MARKED = /\b(\w+)\s*(?:\.|->)(?:SetFallible|SetErrorMode|errors)\b|SetReturnsError\((\w+)/g;
const CALLBACK = /^[^{]*\bExpressionState\s*&/;

/** DuckDB lets the other kinds through. */
const THROWS = /\bthrow\s+(?:duckdb::)?(?:InvalidInput|OutOfRange|Conversion)Exception\b/;

/** Any throw, and DuckDB's calls that convert, parse, check or run something. */
const MAY_THROW =
  /throw|Cast(?:As|::|\()|[GS]etValue\b|\b(?:Date|Time|Timestamp|Interval|U?Hugeint|Decimal|Blob|Bit|UUID|Utf8Proc)::|Operator\w*::Operation|\bValue(?:::[A-Z]+)?\(|Executor::(?:Try)?Evaluate|ExpressionExecutor|Parse|Query\(|FileSystem/i;

/** How many definitions are followed from one function. */
const MAX_FOLLOWED = 2_000;

/** Whether `test` holds for a text, or for a definition that `next` leads to from there. */
function reaches(start: string, next: (text: string) => Definition[], test: RegExp): boolean {
  const seen = new Set([start]);
  for (const text of seen) {
    if (test.test(text)) return true;
    if (seen.size < MAX_FOLLOWED) for (const definition of next(text)) seen.add(definition.text);
  }
  return false;
}

function throwsFrom(cpp: CppCode, given: string): Truth {
  const definitions = definitionsOf(cpp);
  const namedIn = (text: string, pattern = /\b\w+/g) =>
    [...new Set(text.match(pattern))].map((name) => definitions.get(name) ?? []);
  // A name is sure to mean the project's own function when it is no method, and has one definition.
  const surelyCalled = (text: string): Definition[] =>
    namedIn(text, /(?<![.>\w])\w+/g)
      .flatMap((named) => (named.length === 1 ? named : []))
      .filter(({ kind, text }) => (kind !== "class" || /\bOperation\(/.test(text)) && !/\bcatch\b/.test(text));
  const isLambda = /\bExpressionState\s*&/.test(given);
  const callback = isLambda ? given : surelyCalled(given).find(({ text }) => CALLBACK.test(text))?.text;
  if (callback && !/\bcatch\b/.test(callback) && reaches(callback, surelyCalled, THROWS)) return "yes";
  return !callback || reaches(given, (text) => namedIn(text).flat(), MAY_THROW) ? "maybe" : "no";
}

function* madeIn(code: CodeFile) {
  for (const match of code.file.text.includes("Scalar") ? code.masked.matchAll(MADE) : []) {
    const open = match.index + match[0].length - 1;
    const end = code.closingOf(open);
    const given = code.masked.slice(open, end);
    // A function that returns one is declared in the same way.
    const isDeclaration =
      match[3] !== undefined && !/\{|"|LogicalType::/.test(given) && /\w[\s&*]+\w+\s*[,)]/.test(given);
    if (isDeclaration || !given.includes(",") || code.hasBodyAfter(open)) continue;
    const lead = code.masked.slice(Math.max(match.index - 100, 0), match.index);
    const variable = match[3] ?? match[1] ?? /\b(\w+)\s*=\s*$/.exec(lead)?.[1];
    yield { code, at: code.file.at(...(match.indices?.[2] ?? [])), end, given, lead, variable };
  }
}

export const unmarkedScalars = oncePer((cpp: CppCode): UnmarkedScalar[] => {
  const made = cpp.files.flatMap((code) => [...madeIn(code)]);
  const marksIn = (text: string) => Array.from(text.matchAll(MARKED), (mark) => mark[1] ?? mark[2]);
  const isMarker = (name = ""): boolean =>
    name === "Fallible" ||
    definitionsOf(cpp)
      .get(name)
      ?.some(({ text }) => MARK.test(text)) === true;
  const unmarked = made.filter(({ code, end, lead, variable }) => {
    const [rest = ""] = code.masked
      .slice(end, end + 20_000)
      .split(new RegExp(`\\n\\}|\\b(?:auto|ScalarFunction) ${variable}\\b`), 1);
    const passedTo = Array.from(
      rest.matchAll(new RegExp(`(\\w+)\\([^();]{0,80}(?:\\()?\\b${variable}\\b`, "g")),
      (call) => call[1],
    );
    const wrapper = /(\w+)\((?:[^();]*,)?\s*$/.exec(lead)?.[1];
    return !marksIn(rest).includes(variable) && ![wrapper, ...passedTo].some(isMarker);
  });
  if (unmarked.length === 0) return [];
  // A mark on something else, as in a loop over a set, may be meant for any of them.
  const variables = new Set(made.map(({ variable }) => variable));
  const marksOthers = cpp.files.some(({ masked }) => marksIn(masked).some((name) => !variables.has(name)));
  return unmarked.map(({ code, at, given }) => {
    const throws = throwsFrom(cpp, given);
    return { code, at, throws: marksOthers && throws === "yes" ? "maybe" : throws };
  });
});

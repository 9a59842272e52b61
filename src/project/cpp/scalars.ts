import type { CodeFile } from "../../formats/code/code-file.js";
import { matchAt, wordOffsets } from "../../formats/code/words.js";
import { once, onceEach, oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { definitionsOf } from "./definitions.js";
import type { CppCode } from "./for-release.js";
import { type Throwing, throwsOf } from "./throws.js";

/** A `ScalarFunction` that is made and not marked fallible. */
export interface UnmarkedScalar extends Throwing {
  code: CodeFile;
  /** The name of the class, or of the helper that makes it. */
  at: Place;
}

const MADE = /\b(ScalarFunction|MakeScalar)(?:\s+(\w+))?\s*[({]/g;
const MARK = /\bSet(?:Fallible|ErrorMode|ReturnsError)\b|\.errors\s*=/;
const MARKED = /(?:\.|->)(?<=\b(\w+)\s*(?:\.|->))(?:SetFallible|SetErrorMode|errors)\b|SetReturnsError\((\w+)/g;

/** How far the arguments of a construction, and the statements that may mark it, are read. */
const REACH = 20_000;

function* madeIn(code: CodeFile) {
  for (const { 0: opening, 1: maker = "", 2: named, index } of code.matches(MADE)) {
    const open = index + opening.length - 1;
    const end = code.closingOf(open);
    if (end - open > REACH || end === code.masked.length) continue;
    const given = code.masked.slice(open, end);
    // A function that returns one is declared in the same way.
    const isDeclaration = named !== undefined && !/\{|"|LogicalType::/.test(given) && /\w[\s&*]+\w+\s*[,)]/.test(given);
    if (isDeclaration || !given.includes(",") || code.hasBodyAfter(open)) continue;
    const lead = code.masked.slice(Math.max(index - 100, 0), index).replace(/\b\w+::$/, "");
    const variable = named ?? /\b(\w+)\s*=\s*$/.exec(lead)?.[1];
    yield { code, at: code.file.at(index, index + maker.length), end, given, lead, variable };
  }
}

const DECLARED_AGAIN = /(?<=\b(?:auto|ScalarFunction) )/y;
const PASSED_TO = /(?<=\b(\w+)\([^();]{0,80}\(?)/y;
const MARKED_HERE = /\w+\s*(?:\.|->)(?:SetFallible|SetErrorMode|errors)\b|(?<=SetReturnsError\()/y;

/** Whether a variable is marked, or handed to a function that marks it, before its function ends. */
function isMarkedAfter(code: CodeFile, variable: string, from: number, isMarker: (name?: string) => boolean): boolean {
  const ahead = code.masked.slice(from, from + REACH);
  const [rest = ""] = ahead.split("\n}", 1);
  for (const offset of wordOffsets(rest, variable)) {
    if (matchAt(DECLARED_AGAIN, rest, offset)) break;
    if (matchAt(MARKED_HERE, rest, offset) || isMarker(matchAt(PASSED_TO, rest, offset)?.[1])) return true;
  }
  return false;
}

export const unmarkedScalars = oncePer((cpp: CppCode): UnmarkedScalar[] => {
  const made = cpp.files.flatMap((code) => [...madeIn(code)]);
  const marksIn = (text: string) => Array.from(text.matchAll(MARKED), (mark) => mark[1] ?? mark[2]);
  // `Fallible` is in the header that `upgrade` writes.
  const anyMarks = cpp.files.some((code) => code.masked.search(MARK) >= 0);
  const isMarker = onceEach(
    (name?: string): boolean =>
      name === "Fallible" ||
      (anyMarks && (definitionsOf(cpp).get(name ?? "") ?? []).some(({ text }) => MARK.test(text))),
  );
  const unmarked = made.filter(({ code, end, lead, variable }) => {
    const wrapper = /\b(\w+)\((?:[^();]*,)?\s*$/.exec(lead)?.[1];
    return !isMarker(wrapper) && (variable === undefined || !isMarkedAfter(code, variable, end, isMarker));
  });
  if (unmarked.length === 0) return [];
  // A mark on something else, as in a loop over a set, may be meant for any of them.
  const variables = new Set(made.map(({ variable }) => variable));
  const marksOthers = once(
    () => anyMarks && cpp.files.some(({ masked }) => marksIn(masked).some((name) => !variables.has(name))),
  );
  return unmarked.map(({ code, at, given }) => {
    const { isSureToThrow, mayThrow } = throwsOf(cpp)(given);
    return { code, at, mayThrow, isSureToThrow: isSureToThrow && !marksOthers() };
  });
});

import { ADDED_FUNCTIONS } from "../../ecosystem/added-functions.js";
import type { Break, Sign } from "../../ecosystem/breaks/break.js";
import { type BreakId, breaksUpTo } from "../../ecosystem/breaks/index.js";
import { CORE_HEADERS, type DroppedHeader, VECTOR_HEADERS } from "../../ecosystem/breaks/v2.0/headers.js";
import { NEW_CALLBACK_TYPES } from "../../ecosystem/cpp-build.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { declarationAt } from "../../formats/code/declarations.js";
import { hasWordsFor } from "../../formats/code/needed-words.js";
import { groupBy } from "../../support/group-by.js";
import { once, onceEach, oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { type Definition, definitionsIn, definitionsNamed } from "./definitions.js";
import type { CppCode } from "./for-release.js";
import { missingHeaders } from "./missing-headers.js";
import { unmarkedScalars } from "./scalars.js";

/** A place where the code is broken by the release that it is built for. */
export interface Broken extends Break {
  id: BreakId;
  at: Place;
  /** The build is seen to compile its file. */
  compiled: boolean;
}

const placeOf = ({ file }: CodeFile, { 0: text, index }: RegExpExecArray): Place => file.at(index, index + text.length);

/** A name that stands alone as an argument or on the right of `=`. */
const PASSED = /[,=]\s*&?(?:\w+::)*(\w+)(?:<[\w:, ]+>)?(?=\s*[,);}])/g;

/** The names that are passed or assigned where the compiler is sure to read them. */
export const passedNames = oncePer((cpp: CppCode) => {
  const passedIn = oncePer((code: CodeFile): Set<string | undefined> => {
    const { inForceAt } = cpp.preprocess(code);
    return new Set(code.matches(PASSED).map(({ 1: name, index }) => (inForceAt(index) === "yes" ? name : undefined)));
  });
  const anywhere = once(() => new Set(cpp.files.flatMap((code) => [...passedIn(code)])));
  /** `near` is the file in which it is most likely to be found, which often spares reading the others. */
  const has = (name: string, near?: CodeFile): boolean => (near && passedIn(near).has(name)) || anywhere().has(name);
  return { has };
});

/** The project may have a class or a function of its own with a name that a pattern looks for. */
function namesOwn(cpp: CppCode, text: string, { source }: RegExp): boolean {
  return Array.from(text.matchAll(/(?<![\w:])(duckdb::)?([A-Z]\w+)/g)).some(({ 1: inDuckdb, 2: name = "" }) => {
    if (!source.includes(name) && !/(?:Expression|Info)$/.test(name)) return false;
    // Within DuckDB's namespace, only an alias can bring back a name that is gone.
    const bringsBack = ({ kind, head }: Definition): boolean =>
      kind === "alias" && head.split(/\W/).filter((word) => word === name).length === 1;
    return definitionsNamed(cpp, name).some((each) => !inDuckdb || bringsBack(each));
  });
}

/** The compiler picks the overload that the release takes. */
const hasNewerOverload = (code: CodeFile, name: string): boolean =>
  hasWordsFor(NEW_CALLBACK_TYPES, code.mentions) &&
  definitionsIn(code).some((each) => each.name === name && NEW_CALLBACK_TYPES.test(each.head));

const patternOf = (sign: Sign): RegExp => (sign instanceof RegExp ? sign : "use" in sign ? sign.use : sign.passed);

/** Most signs are in no file at all. */
const mentionsOf = oncePer(({ files }: CppCode) =>
  onceEach((word: string) => files.some((code) => code.mentions(word))),
);

const maySee = (sign: Sign, mentions: (word: string) => boolean): boolean =>
  (!("declared" in sign) || hasWordsFor(sign.declared, mentions)) && hasWordsFor(patternOf(sign), mentions);

/** Signs that share a pattern share its matches, sorted by the capture that tells the signs apart. */
const bySecondCapture = oncePer((matches: RegExpExecArray[]) => groupBy(matches, (match) => match[2] ?? ""));
const verdictsOf = oncePer((fits: (text: string) => boolean) => onceEach(fits));

function fitting(code: CodeFile, sign: Sign): RegExpExecArray[] {
  const matches = code.matches(patternOf(sign));
  if (sign instanceof RegExp || !sign.fits) return matches;
  const groups = bySecondCapture(matches);
  return [...groups.keys()].filter(verdictsOf(sign.fits)).flatMap((text) => groups.get(text) ?? []);
}

function bySign(cpp: CppCode, code: CodeFile, sign: Sign): Place[] {
  const isDeclaredAs = onceEach((declared: RegExp) =>
    onceEach((declaration: string) => declared.test(declaration) && !namesOwn(cpp, declaration, declared)),
  );
  const holds = ({ 0: text, 1: name = "", index }: RegExpExecArray): boolean => {
    if (sign instanceof RegExp) return !namesOwn(cpp, text, sign);
    if ("passed" in sign) return passedNames(cpp).has(name, code) && !hasNewerOverload(code, name);
    return isDeclaredAs(sign.declared)(declarationAt(code, index + text.indexOf(name)) ?? "");
  };
  return fitting(code, sign)
    .filter(holds)
    .map((match) => placeOf(code, match));
}

const FUNCTION_NAME =
  /\b(?:(?:Scalar|Aggregate|Table)Function(?:Set)?(?: \w+)?[({]|Register\w*\(\s*(?:loader,|\w+\()|DEFAULT_SCHEMA,)\s*"/g;
const addedFunctions = once(() => new Set(ADDED_FUNCTIONS.match(/\w+/g)));

function takenNames(_: CppCode, code: CodeFile): Place[] {
  const { masked, file } = code;
  return code
    .matches(FUNCTION_NAME)
    .map(({ 0: lead, index }) => index + lead.length)
    .map((start) => file.at(start, masked.indexOf('"', start)))
    .filter(({ start, end }) => addedFunctions().has(file.text.slice(start, end).toLowerCase()));
}

const lacking = (headers: readonly DroppedHeader[]) => (cpp: CppCode, code: CodeFile) =>
  missingHeaders(cpp, code, headers).flatMap(({ at, sure }) => (sure ? at : []));

const throwingScalars = oncePer((cpp: CppCode) =>
  groupBy(
    unmarkedScalars(cpp).filter(({ isSureToThrow }) => isSureToThrow),
    ({ code }) => code,
  ),
);

/** For the breaks that no pattern can tell alone. */
const FINDERS: Partial<Record<BreakId, (cpp: CppCode, code: CodeFile) => Place[]>> = {
  "vector-headers": lacking(VECTOR_HEADERS),
  "core-headers": lacking(CORE_HEADERS),
  "name-taken": takenNames,
  "not-fallible": (cpp, code) =>
    code.mentions("ScalarFunction") ? (throwingScalars(cpp).get(code) ?? []).map(({ at }) => at) : [],
};

/** Code under a condition that cannot be decided is left out, as it may be there for another release. */
export const brokenIn = oncePer((cpp: CppCode): Broken[] =>
  [...breaksUpTo(cpp.release)].flatMap(([id, entry]) => {
    const signs = entry.signs?.filter((sign) => maySee(sign, mentionsOf(cpp))) ?? [];
    if (signs.length === 0 && !FINDERS[id]) return [];
    return cpp.files.flatMap((code) => {
      const places = [...(FINDERS[id]?.(cpp, code) ?? [])];
      for (const sign of signs)
        if (maySee(sign, code.mentions)) for (const at of bySign(cpp, code, sign)) places.push(at);
      if (places.length === 0) return [];
      const { inForceAt } = cpp.preprocess(code);
      return places
        .filter(({ start }) => inForceAt(start) === "yes" && cpp.compiles(code, start) !== "no")
        .sort((a, b) => a.start - b.start)
        .map((at) => ({ ...entry, id, at, compiled: cpp.compiles(code, at.start) === "yes" }));
    });
  }),
);

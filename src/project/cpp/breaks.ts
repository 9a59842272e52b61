import { ADDED_FUNCTIONS } from "../../ecosystem/added-functions.js";
import type { Break, Sign } from "../../ecosystem/breaks/break.js";
import { type BreakId, breaksUpTo } from "../../ecosystem/breaks/index.js";
import { CORE_HEADERS, type DroppedHeader, VECTOR_HEADERS } from "../../ecosystem/breaks/v2.0/headers.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { declarationAt } from "../../formats/code/declarations.js";
import { once, oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { definitionsOf } from "./definitions.js";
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

/** The names that stand alone as an argument or on the right of `=`, where the compiler is sure to read them. */
export const passedNames = oncePer((cpp: CppCode) => {
  const passedIn = (code: CodeFile): string[] =>
    [...code.masked.matchAll(/[,=]\s*&?(?:\w+::)*(\w+)(?:<[\w:, ]+>)?(?=\s*[,);}])/g)].flatMap(
      ({ 1: name = "", index }) => (cpp.preprocess(code).inForceAt(index) === "yes" ? name : []),
    );
  return new Set(cpp.files.flatMap(passedIn));
});

/** The project may have a class or a function of its own with a name that a pattern looks for. */
function namesOwn(cpp: CppCode, text: string, { source }: RegExp): boolean {
  const sought = (name: string): boolean => source.includes(name) || /(?:Expression|Info)$/.test(name);
  return (text.match(/(?<![\w:])[A-Z]\w+/g) ?? []).some((name) => sought(name) && definitionsOf(cpp).has(name));
}

const patternOf = (sign: Sign): RegExp => (sign instanceof RegExp ? sign : "use" in sign ? sign.use : sign.passed);

/** Most signs are in no file, and one search of all the code tells that soonest. */
const allCode = oncePer(({ files }: CppCode) => files.map(({ masked }) => masked).join("\n"));

function bySign(cpp: CppCode, code: CodeFile, sign: Sign): Place[] {
  const holds = ({ 0: text, 1: name = "", 2: second = "", index }: RegExpExecArray): boolean => {
    if (sign instanceof RegExp) return !namesOwn(cpp, text, sign);
    if (sign.fits?.(second) === false) return false;
    if ("passed" in sign) return passedNames(cpp).has(name);
    const declaration = declarationAt(code, index + text.indexOf(name)) ?? "";
    return sign.declared.test(declaration) && !namesOwn(cpp, declaration, sign.declared);
  };
  return [...code.masked.matchAll(patternOf(sign))].filter(holds).map((match) => placeOf(code, match));
}

const FUNCTION_NAME =
  /\b(?:(?:Scalar|Aggregate|Table)Function(?:Set)?(?: \w+)?[({]|Register\w*\(\s*(?:loader,|\w+\()|DEFAULT_SCHEMA,)\s*"/g;
const addedFunctions = once(() => new Set(ADDED_FUNCTIONS.match(/\w+/g)));

function takenNames(_: CppCode, { masked, file }: CodeFile): Place[] {
  return Array.from(masked.matchAll(FUNCTION_NAME), ({ 0: lead, index }) => index + lead.length)
    .map((start) => file.at(start, masked.indexOf('"', start)))
    .filter(({ start, end }) => addedFunctions().has(file.text.slice(start, end).toLowerCase()));
}

const lacking = (headers: readonly DroppedHeader[]) => (cpp: CppCode, code: CodeFile) =>
  missingHeaders(cpp, code, headers).flatMap(({ at, sure }) => (sure ? at : []));

/** For the breaks that no pattern can tell alone. */
const FINDERS: Partial<Record<BreakId, (cpp: CppCode, code: CodeFile) => Place[]>> = {
  "vector-headers": lacking(VECTOR_HEADERS),
  "core-headers": lacking(CORE_HEADERS),
  "name-taken": takenNames,
  "not-fallible": (cpp, code) =>
    code.file.text.includes("ScalarFunction")
      ? unmarkedScalars(cpp).flatMap((scalar) => (scalar.code === code && scalar.isSureToThrow ? scalar.at : []))
      : [],
};

/** Code under a condition that cannot be decided is left out, as it may be there for another release. */
export const brokenIn = oncePer((cpp: CppCode): Broken[] =>
  [...breaksUpTo(cpp.release)].flatMap(([id, entry]) => {
    const signs = entry.signs?.filter((sign) => allCode(cpp).search(patternOf(sign)) >= 0) ?? [];
    if (signs.length === 0 && !FINDERS[id]) return [];
    return cpp.files.flatMap((code) =>
      [...signs.flatMap((sign) => bySign(cpp, code, sign)), ...(FINDERS[id]?.(cpp, code) ?? [])]
        .filter(({ start }) => cpp.preprocess(code).inForceAt(start) === "yes")
        .sort((a, b) => a.start - b.start)
        .map((at) => ({ ...entry, id, at, compiled: cpp.compiles(code, at.start) === "yes" })),
    );
  }),
);

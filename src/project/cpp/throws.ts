import type { Truth } from "../../formats/branches.js";
import { oncePer } from "../../support/once.js";
import { definitionsOf } from "./definitions.js";
import type { CppCode } from "./for-release.js";

const CATCHES = /\bcatch\b/;
const CALLBACK = /^[^{]*\bExpressionState\s*&/;

/** DuckDB lets the other kinds through. */
const THROWS = /\bthrow\s+(?:duckdb::)?(?:InvalidInput|OutOfRange|Conversion)Exception\b/;

/** Any throw, and DuckDB's calls that convert, parse, check or run something. */
const MAY_THROW =
  /throw|Cast(?:As|::|\()|[GS]etValue\b|\b(?:Date|Time|Timestamp|Interval|U?Hugeint|Decimal|Blob|Bit|UUID|Utf8Proc)::|Operator\w*::Operation|\bValue(?:::[A-Z]+)?\(|Executor::(?:Try)?Evaluate|ExpressionExecutor|Parse|Query\(|FileSystem/i;

/** How many definitions are followed from one function. */
const MAX_FOLLOWED = 300;

type Code = { text: string };

/** Whether `test` holds for some code, or for any that `next` leads to. It is `maybe` when there is too much. */
function searchFor(test: RegExp, next: (text: string) => Code[]): (start: Code) => Truth {
  const read = oncePer(({ text }: Code) => (test.test(text) ? undefined : next(text)));
  return (start) => {
    const seen = new Set([start]);
    for (const code of seen) {
      const further = read(code);
      if (!further) return "yes";
      if (seen.size + further.length > MAX_FOLLOWED) return "maybe";
      for (const each of further) seen.add(each);
    }
    return "no";
  };
}

/** Whether running a function can throw an error that needs the fallible mark. */
export interface Throwing {
  isSureToThrow: boolean;
  /** It takes a wider search, which only `upgrade` needs. */
  mayThrow(): boolean;
}

/** It takes the arguments of a `ScalarFunction`. */
export const throwsOf = oncePer((cpp: CppCode): ((given: string) => Throwing) => {
  const namedIn = (text: string, pattern: RegExp) =>
    [...new Set(text.match(pattern))].map((name) => definitionsOf(cpp).get(name) ?? []);
  // A name is sure to mean the project's own function when it is no method, and has one definition.
  const surelyCalled = (text: string): Code[] =>
    namedIn(text, /(?<![.>\w])\w+/g)
      .flatMap((named) => (named.length === 1 ? named : []))
      .filter(({ kind, text }) => (kind !== "class" || /\bOperation\(/.test(text)) && !CATCHES.test(text));
  const throws = searchFor(THROWS, surelyCalled);
  const mayThrow = searchFor(MAY_THROW, (text) => namedIn(text, /\w+/g).flat());
  return (text) => {
    const isLambda = /\bExpressionState\s*&/.test(text);
    const callback = isLambda ? { text } : surelyCalled(text).find((each) => CALLBACK.test(each.text));
    const isSureToThrow = !!callback && !CATCHES.test(callback.text) && throws(callback) === "yes";
    return { isSureToThrow, mayThrow: () => isSureToThrow || !callback || mayThrow({ text }) !== "no" };
  };
});

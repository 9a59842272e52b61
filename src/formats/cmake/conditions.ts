import { all, any, not, type Truth, truthOf } from "../branches.js";
import { ifKnown, isKnown } from "../unknown.js";
import type { CmakeArgument } from "./commands.js";
import { matches } from "./patterns.js";
import type { Scope } from "./scope.js";

const TRUE = /^(?:1|ON|YES|TRUE|Y)$/i;
const FALSE = /^(?:|0|OFF|NO|FALSE|N|IGNORE|.*NOTFOUND)$/i;

/** Commands that DuckDB's build defines in every release. */
const ALWAYS_DEFINED = ["duckdb_extension_load", "build_loadable_extension", "build_static_extension"];

const MAX_ARGUMENTS = 100;

/** A truth stands for a part in brackets. */
type Term = CmakeArgument | Truth;

const isWord = (term: Term | undefined, word: string): boolean =>
  typeof term === "object" && term.form === "plain" && term.text === word;

function decideTest(scope: Scope, terms: readonly Term[], inDuckdb: boolean): Truth {
  if (isWord(terms[0], "NOT") && !isWord(terms[1], "NOT")) return not(decideTest(scope, terms.slice(1), inDuckdb));
  if (terms.length === 1 && typeof terms[0] === "string") return terms[0];
  const args = terms.filter((term): term is CmakeArgument => typeof term === "object" && isKnown(term.text));
  const [first, second, third] = args;
  if (!first || args.length > 3 || args.length < terms.length) return "maybe";
  if (!second) {
    if (TRUE.test(first.text) || FALSE.test(first.text)) return truthOf(TRUE.test(first.text));
    const value = first.form === "plain" ? scope.known(first.text) : undefined;
    return value === undefined ? "maybe" : truthOf(!FALSE.test(value));
  }
  if (!third) {
    if (first.text === "DEFINED") return scope.known(second.text) ? "yes" : "maybe";
    return first.text === "COMMAND" && inDuckdb && ALWAYS_DEFINED.includes(second.text) ? "yes" : "maybe";
  }
  // A plain word is the name of a variable, if there is one; and one that we have not seen may exist.
  const operand = ({ text, form }: CmakeArgument) => (form === "plain" ? scope.known(text) : ifKnown(text));
  const [left, right] = [first, third].map(operand);
  if (left !== undefined && second.text === "MATCHES") return matches(left, third.text);
  return second.text !== "STREQUAL" || left === undefined || right === undefined ? "maybe" : truthOf(left === right);
}

/** `AND` does not bind tighter than `OR`: CMake joins neighbours in pairs, again and again. */
function decideJoined(terms: readonly Term[], test: (terms: readonly Term[]) => Truth): Truth {
  let parts: { join: typeof all; terms: Term[] }[] = [{ join: all, terms: [] }];
  for (const term of terms) {
    if (isWord(term, "AND") || isWord(term, "OR")) parts.push({ join: isWord(term, "OR") ? any : all, terms: [] });
    else parts.at(-1)?.terms.push(term);
  }
  while (parts.length > 1) {
    parts = parts.flatMap((left, at, list) => {
      const right = list[at + 1];
      return at % 2 ? [] : right ? { ...left, terms: [right.join(test(left.terms), test(right.terms))] } : left;
    });
  }
  return test(parts[0]?.terms ?? []);
}

/** Whether an `if` holds. */
export function decide(scope: Scope, args: readonly CmakeArgument[], inDuckdb = false): Truth {
  if (args.length > MAX_ARGUMENTS) return "maybe";
  const test = (terms: readonly Term[]): Truth => decideTest(scope, terms, inDuckdb);
  const terms: Term[] = [];
  for (const argument of args) {
    const open = isWord(argument, ")") ? terms.findLastIndex((term) => isWord(term, "(")) : -1;
    terms.push(open < 0 ? argument : decideJoined(terms.splice(open).slice(1), test));
  }
  return decideJoined(terms, test);
}

import { not, type Truth, truthOf } from "../branches.js";
import { isKnown } from "../unknown.js";
import type { CmakeArgument } from "./commands.js";
import type { Scope } from "./scope.js";

const TRUE = /^(?:1|ON|YES|TRUE|Y)$/i;
const FALSE = /^(?:|0|OFF|NO|FALSE|N|IGNORE|.*NOTFOUND)$/i;

/** Commands that DuckDB's build defines in every release. */
const ALWAYS_DEFINED = ["duckdb_extension_load", "build_loadable_extension", "build_static_extension"];

function decidePlain(scope: Scope, args: readonly CmakeArgument[], inDuckdb: boolean): Truth {
  const [first, second, third] = args;
  if (!first || args.length > 3 || !args.every(({ text }) => isKnown(text))) return "maybe";
  // A plain word is the name of a variable, if there is one; and one that we have not seen may exist.
  const operand = ({ text, form }: CmakeArgument) => (form === "plain" ? scope.known(text) : text);
  if (!second) {
    if (TRUE.test(first.text) || FALSE.test(first.text)) return truthOf(TRUE.test(first.text));
    const value = first.form === "plain" ? scope.known(first.text) : undefined;
    return value === undefined ? "maybe" : truthOf(!FALSE.test(value));
  }
  if (!third) {
    if (first.text === "DEFINED") return scope.known(second.text) ? "yes" : "maybe";
    return first.text === "COMMAND" && inDuckdb && ALWAYS_DEFINED.includes(second.text) ? "yes" : "maybe";
  }
  const [left, right] = [first, third].map(operand);
  return second.text !== "STREQUAL" || left === undefined || right === undefined ? "maybe" : truthOf(left === right);
}

/** Whether an `if` holds. Only a single test is decided, with or without `NOT`. */
export function decide(scope: Scope, args: readonly CmakeArgument[], inDuckdb: boolean): Truth {
  return args[0]?.text === "NOT"
    ? not(decidePlain(scope, args.slice(1), inDuckdb))
    : decidePlain(scope, args, inDuckdb);
}

import { not, type Truth, truthOf } from "../branches.js";
import { isKnown } from "../unknown.js";
import { referenceEnd, type Variables } from "./variables.js";

/** The offset of the first of `characters` that is outside every `$(...)`, or -1. */
export function indexOutsideReferences(text: string, characters: string): number {
  for (let at = 0; at < text.length; at = text[at] === "$" ? referenceEnd(text, at) : at + 1) {
    if (characters.includes(text.charAt(at))) return at;
  }
  return -1;
}

function operands(text: string): string[] {
  if (!text.startsWith("(")) {
    const quoted = /^("[^"]*"|'[^']*')\s*("[^"]*"|'[^']*')$/.exec(text) ?? [];
    return quoted.slice(1).map((side) => side.slice(1, -1));
  }
  const comma = indexOutsideReferences(text, ",");
  return comma < 0 || !text.endsWith(")")
    ? []
    : [text.slice(1, comma).trimEnd(), text.slice(comma + 1, -1).trimStart()];
}

function areEqual(variables: Variables, argument: string): Truth {
  const [left, right] = operands(argument).map((side) => variables.expand(side));
  return left === undefined || right === undefined || !isKnown(left + right) ? "maybe" : truthOf(left === right);
}

/** Whether the condition of an `ifeq`, `ifneq`, `ifdef` or `ifndef` holds. */
export function decide(variables: Variables, keyword: string, argument: string): Truth {
  const holds = keyword.endsWith("def") ? variables.hasText(variables.expand(argument)) : areEqual(variables, argument);
  return keyword.startsWith("ifn") ? not(holds) : holds;
}

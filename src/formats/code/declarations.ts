import { oncePer } from "../../support/once.js";
import type { CodeFile } from "./code-file.js";

/** A bracket, a name that is declared, or a name that is used. */
const TOKEN =
  /[(){};]|\b(?:(?<=(?:\w|[^-]>)[\s&*]{1,40})(?<!\b(?:return|else|case|throw)[\s&*]{1,40})(\w+)(?=\s{0,9}(?:[=({;,)]|:[^:]))|([a-z_]\w*))/gi;

const MAX_DEPTH = 100;
const REACH = 200;

interface Scope {
  names: Map<string, number>;
  /** Those in parentheses, which belong to the block that follows. */
  pending: Map<string, number>;
  parentheses: number;
}

/** From the offset of each use of a variable to that of its declaration in the same file. */
const declarationsOf = oncePer(({ masked }: CodeFile): Map<number, number> => {
  const found = new Map<number, number>();
  const outer: Scope[] = [];
  const open = (names: Scope["names"]): Scope => ({ names, pending: new Map(), parentheses: 0 });
  let scope = open(new Map());
  for (const { 0: token, 1: declared, 2: used, index } of masked.matchAll(TOKEN)) {
    if (declared) (scope.parentheses > 0 ? scope.pending : scope.names).set(declared, index);
    else if (used) {
      const at =
        scope.pending.get(used) ??
        scope.names.get(used) ??
        outer.findLast(({ names }) => names.has(used))?.names.get(used);
      if (at !== undefined) found.set(index, at);
    } else if (token === "{") {
      if (outer.push({ ...scope, pending: new Map() }) > MAX_DEPTH) break;
      scope = open(scope.pending);
    } else if (token === "}") scope = outer.pop() ?? scope;
    else if (token !== ";") scope.parentheses += token === "(" ? 1 : -1;
    else if (scope.parentheses === 0) scope.pending.clear();
  }
  return found;
});

/** The declaration of the C++ variable at an offset, on one line and with `@` for its name: `auto @ = f(x)`. */
export function declarationAt(code: CodeFile, offset: number): string | undefined {
  const at = declarationsOf(code).get(offset);
  if (at === undefined) return undefined;
  const before = code.masked.slice(Math.max(at - REACH, 0), at).split(/[;{}(,]/);
  const [after] = code.masked.slice(at, at + REACH).split(/[;{]/, 1);
  return `${before.at(-1)}${after?.replace(/^\w+/, "@")}`.replace(/\s+/g, " ").trim();
}

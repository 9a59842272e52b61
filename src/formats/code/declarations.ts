import { onceEach, oncePer } from "../../support/once.js";
import type { CodeFile } from "./code-file.js";
import { matchAt } from "./words.js";

/** Matches at a name that is being declared. */
const DECLARED =
  /(?<=(?:\w|[^-]>)[\s&*]{1,40})(?<!\b(?:return|else|case|throw)[\s&*]{1,40})\w+(?=\s{0,9}(?:[=({;,)]|:[^:]))/y;
const BRACKET = /[(){};]/g;
const NAME = /\w*/y;

const REACH = 200;

/** The names and brackets that are looked at in one file. Past this, nothing is known of a variable. */
const MAX_STEPS = 500_000;
const CHARACTERS_A_STEP = 1_000;

/** The code from a declaration on, read only as far as it is asked about. */
class Scope {
  private readTo: number;
  private end = Number.POSITIVE_INFINITY;
  private braces = 0;
  private parentheses = 0;
  /** It stands in parentheses, and so belongs to the block or statement that follows them. */
  private isParameter = false;

  constructor(readonly at: number) {
    this.readTo = at;
  }

  covers(masked: string, offset: number, allowance: { steps: number }): boolean {
    while (this.readTo < Math.min(offset, this.end)) {
      if (allowance.steps-- < 0) return false;
      BRACKET.lastIndex = this.readTo;
      this.readTo = BRACKET.test(masked) ? BRACKET.lastIndex : masked.length;
      if (this.endsAt(masked[this.readTo - 1])) this.end = this.readTo;
    }
    return offset < this.end;
  }

  private endsAt(bracket: string | undefined): boolean {
    if (bracket === "{") this.braces++;
    else if (bracket === "}") return --this.braces < (this.isParameter && this.parentheses === 0 ? 1 : 0);
    else if (bracket === "(") this.parentheses++;
    else if (bracket === ")" && this.parentheses > 0) this.parentheses--;
    else if (bracket === ")") this.isParameter = true;
    return bracket === ";" && this.isParameter && this.braces === 0 && this.parentheses === 0;
  }
}

const readerOf = oncePer((code: CodeFile) => {
  const allowance = { steps: MAX_STEPS };
  const scopesOf = onceEach((name: string): Scope[] => {
    allowance.steps -= code.masked.length / CHARACTERS_A_STEP;
    const offsets = allowance.steps < 0 ? [] : code.offsetsOf(name);
    return offsets.filter((at) => matchAt(DECLARED, code.masked, at)).map((at) => new Scope(at));
  });
  const textOf = oncePer(({ at }: Scope): string => {
    const before = code.masked.slice(Math.max(at - REACH, 0), at).split(/[;{}(,]/);
    const [after] = code.masked.slice(at, at + REACH).split(/[;{]/, 1);
    return `${before.at(-1)}${after?.replace(/^\w+/, "@")}`.replace(/\s+/g, " ").trim();
  });
  return (offset: number): string | undefined => {
    const scopes = scopesOf(matchAt(NAME, code.masked, offset)?.[0] ?? "");
    allowance.steps -= scopes.length / 100;
    if (allowance.steps < 0) return undefined;
    const scope = scopes.findLast((each) => each.at <= offset && each.covers(code.masked, offset, allowance));
    return scope && scope.at < offset && allowance.steps >= 0 ? textOf(scope) : undefined;
  };
});

/** The declaration of the C++ variable at an offset, on one line and with `@` for its name: `auto @ = f(x)`. */
export const declarationAt = (code: CodeFile, offset: number): string | undefined => readerOf(code)(offset);

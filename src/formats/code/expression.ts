import { all, any, type Truth, truthOf } from "../branches.js";

export interface Macro {
  defined: Truth;
  /** Left out when it cannot be told. */
  body?: string;
  parameters?: readonly string[];
  /** Without a body, this much is known of its value. */
  nonzero?: boolean;
}

/** What is known around a C or C++ file. All else is `maybe`. */
export interface Surroundings {
  macro(name: string): Macro | undefined;
  hasInclude?(header: string): Truth;
}

export const NOT_DEFINED: Macro = { defined: "no" };
export const definedAs = (value: string | number): Macro => ({ defined: "yes", body: String(value) });

/** `NaN` stands for a number that cannot be told. */
const truthOfNumber = (value: number): Truth => (Number.isNaN(value) ? "maybe" : truthOf(value !== 0));
const numberOf = (truth: Truth): number => (truth === "maybe" ? Number.NaN : Number(truth === "yes"));

type Operation = (a: number, b: number) => number | boolean;

/** The loosest first. */
const OPERATORS: readonly Record<string, Operation>[] = [
  { "||": (a, b) => numberOf(any(truthOfNumber(a), truthOfNumber(b))) },
  { "&&": (a, b) => numberOf(all(truthOfNumber(a), truthOfNumber(b))) },
  { "|": (a, b) => a | b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a * 2 ** b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.trunc(a / b), "%": (a, b) => a % b },
];
const LOGICAL_LEVELS = 2;

const TOKEN = /__has_include\s*\(\s*["<][^">]*[">]\s*\)|\w+|&&|\|\||<<|>>|[<>=!]=|\S/g;
const WORDS = new Map(Object.entries({ and: "&&", or: "||", not: "!", true: "1", false: "0" }));
const UNTOLD = "NaN";

/** A condition that takes more tokens than this, with its macros put in, is `maybe`. */
const MAX_TOKENS = 1_000;

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Takes `(a, b)` off the front of `tokens`. */
function takeArguments(tokens: string[]): string[][] {
  const list: string[][] = [[]];
  tokens.shift();
  for (let depth = 0, token = tokens.shift(); token && (depth > 0 || token !== ")"); token = tokens.shift()) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (token === "," && depth === 0) list.push([]);
    else list.at(-1)?.push(token);
  }
  return list;
}

/** Leaves numbers and operators alone. */
function expand(condition: string, { macro, hasInclude }: Surroundings): string[] {
  const pending = tokensOf(condition);
  const done: string[] = [];
  for (let token = pending.shift(), steps = 0; token; token = pending.shift(), steps++) {
    if (steps + pending.length > MAX_TOKENS) return [];
    const header = /^__has_include\W*?["<](.*)[">]/.exec(token)?.[1];
    if (header !== undefined) done.push(String(numberOf(hasInclude?.(header) ?? "maybe")));
    else if (WORDS.has(token) || !/^[a-z_]/i.test(token)) done.push(WORDS.get(token) ?? token);
    else if (token === "defined") {
      const name = (pending[0] === "(" ? takeArguments(pending)[0]?.[0] : pending.shift()) ?? "";
      done.push(String(numberOf(macro(name)?.defined ?? "maybe")));
    } else {
      const { defined, body, parameters = [], nonzero } = macro(token) ?? {};
      const given = pending[0] === "(" ? takeArguments(pending) : [];
      const standsAlone = [done.at(-1), pending[0]].every((next) => /^(?:|!|&&|\|\|)$/.test(next ?? ""));
      if (body === undefined) done.push(defined === "no" ? "0" : nonzero && standsAlone ? "1" : UNTOLD);
      else pending.unshift(...tokensOf(body).flatMap((part) => given[parameters.indexOf(part)] ?? part));
    }
  }
  return done;
}

function calculate(tokens: string[]): number {
  const operand = (): number => {
    const token = tokens.shift() ?? UNTOLD;
    if (token === "!") return 1 - numberOf(truthOfNumber(operand()));
    if (token === "-") return -operand();
    if (token !== "(") return Number(token.replace(/[ul]+$/i, "").replace(/^0(?=\d)/, "0o"));
    const value = operation(0);
    return tokens.shift() === ")" ? value : Number.NaN;
  };
  const operation = (loosest: number): number => {
    let left = operand();
    for (;;) {
      const sign = tokens[0] ?? "";
      const level = OPERATORS.findIndex((operators) => sign in operators);
      if (level < loosest) return left;
      tokens.shift();
      const right = operation(level + 1);
      const isLost = level >= LOGICAL_LEVELS && Number.isNaN(left + right);
      left = isLost ? Number.NaN : Number(OPERATORS[level]?.[sign]?.(left, right));
    }
  };
  const value = operation(0);
  return tokens.length === 0 ? value : Number.NaN;
}

/** Whether the condition of an `#if` holds. */
export const decide = (condition: string, surroundings: Surroundings): Truth =>
  truthOfNumber(calculate(expand(condition, surroundings)));

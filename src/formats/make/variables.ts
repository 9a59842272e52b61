import { posix } from "node:path";
import { ROOT_DIR } from "../../tree/paths.js";
import type { Place } from "../../tree/source-file.js";
import type { Truth } from "../branches.js";
import { isKnown, MAX_EXPANDED_LENGTH, MAX_VALUE_LENGTH, UNKNOWN } from "../unknown.js";

interface Variable {
  text: string;
  /** Assigned with `=`, so its references are expanded at each use. */
  lazy: boolean;
  overriding?: boolean;
  at?: Place;
}

export interface Assignment {
  name: string;
  operator: string;
  text: string;
  at?: Place;
  overriding?: boolean;
  /** It stands under a condition that cannot be decided here. */
  maybe?: boolean;
}

const MAX_DEPTH = 20;

/** Counted for each reference, so that empty values use up the allowance too. */
const REFERENCE_COST = 20;

export const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);
const eachWord = (change: (word: string) => string) => (text: string) => words(text).map(change).join(" ");
const absolute = eachWord((path) => posix.resolve(ROOT_DIR, path));

const FUNCTIONS = new Map<string, (text: string) => string>([
  ["dir", eachWord((path) => path.slice(0, path.lastIndexOf("/") + 1) || "./")],
  ["abspath", absolute],
  ["realpath", absolute],
  ["firstword", (text) => words(text)[0] ?? ""],
  ["lastword", (text) => words(text).at(-1) ?? ""],
  ["strip", (text) => words(text).join(" ")],
  ["shell", (text) => (text.trim() === "pwd" ? ROOT_DIR : UNKNOWN)],
]);

/** The offset just past the `$(...)`, `${...}` or `$x` that starts at `start`. */
export function referenceEnd(text: string, start: number): number {
  const open = text[start + 1];
  if (open !== "(" && open !== "{") return start + 2;
  const close = open === "(" ? ")" : "}";
  for (let at = start + 2, depth = 1; at < text.length; at++) {
    if (text[at] === open) depth++;
    else if (text[at] === close && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Make's variables. One that is not defined may come from the environment, so it expands to `UNKNOWN`. */
export class Variables {
  private readonly table = new Map<string, Variable>();
  private allowance = MAX_EXPANDED_LENGTH;

  has(name: string): boolean {
    return this.table.has(name);
  }

  set(name: string, text: string): void {
    this.assign({ name, operator: "=", text });
  }

  /** `undefined` if it is not defined. */
  value(name: string): string | undefined {
    return this.has(name) ? this.lookUp(name, 0) : undefined;
  }

  /** Those that a line of the Makefile sets. */
  assignedNames(): string[] {
    return [...this.table].flatMap(([name, { at }]) => (at ? name : []));
  }

  placeOf(name: string): Place | undefined {
    return this.table.get(name)?.at;
  }

  /** What `ifdef` asks, which is of the text before it is expanded. */
  hasText(name: string): Truth {
    const text = this.table.get(name)?.text ?? UNKNOWN;
    return !isKnown(text) ? "maybe" : text === "" ? "no" : "yes";
  }

  assign({ name, operator, text, at, overriding, maybe }: Assignment): void {
    const old = this.table.get(name);
    if (old && (operator === "?=" || (old.overriding && !overriding))) return;
    const lazy = operator === "+=" ? (old?.lazy ?? true) : !operator.startsWith(":");
    let next = operator === "!=" ? UNKNOWN : lazy ? text : this.expand(text);
    if (operator === "+=" && old && next === "") return;
    if (operator === "+=" && old?.text) next = `${old.text} ${next}`;
    const changes = next !== old?.text || lazy !== old.lazy || Boolean(overriding) !== Boolean(old.overriding);
    if (maybe && changes) next = `${old?.text ?? ""} ${UNKNOWN}`;
    this.table.set(name, { text: next.length > MAX_VALUE_LENGTH ? UNKNOWN : next, lazy, overriding, at });
  }

  expand(text: string, depth = 0): string {
    let result = "";
    let from = 0;
    for (let at = text.indexOf("$"); at >= 0; at = text.indexOf("$", from)) {
      if (depth > MAX_DEPTH || result.length > MAX_VALUE_LENGTH || this.allowance <= 0) return UNKNOWN;
      result += text.slice(from, at);
      from = referenceEnd(text, at);
      const inside = from - at > 2 ? text.slice(at + 2, from - 1) : text.charAt(at + 1);
      const value = text[at + 1] === "$" ? "$" : this.reference(inside, depth + 1);
      this.allowance -= REFERENCE_COST + inside.length + value.length;
      result += value;
    }
    return result + text.slice(from);
  }

  private reference(inside: string, depth: number): string {
    const call = /^([a-z-]+)\s+/.exec(inside);
    if (!call) return this.lookUp(this.expand(inside, depth), depth);
    const apply = FUNCTIONS.get(call[1] ?? "");
    const argument = apply ? this.expand(inside.slice(call[0].length), depth) : UNKNOWN;
    return apply && isKnown(argument) ? apply(argument) : UNKNOWN;
  }

  private lookUp(name: string, depth: number): string {
    const variable = this.table.get(name);
    if (!variable) return UNKNOWN;
    return variable.lazy ? this.expand(variable.text, depth) : variable.text;
  }
}

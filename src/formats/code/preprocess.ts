import type { Place } from "../../tree/source-file.js";
import { Branches, not, type Truth } from "../branches.js";
import type { CodeFile } from "./code-file.js";
import { type Directive, directivesOf } from "./directives.js";
import { decide, type Macro, NOT_DEFINED, type Surroundings } from "./expression.js";
import { Macros } from "./macros.js";

export interface Include {
  header: string;
  /** Where the header's name stands. */
  at: Place;
  inForce: Truth;
  /** The project's own file that it leads to. */
  own: CodeFile | undefined;
}

/** One C or C++ file, as the preprocessor would see it in given surroundings. */
export interface Preprocessed {
  /** Whether the code at an offset is compiled, if the file is. */
  inForceAt(offset: number): Truth;
  /** Without those that are sure to be skipped. */
  includes: Include[];
  /** What it and the project's headers in it define. */
  macros: Macros;
}

export type FindHeader = (header: string, from: CodeFile) => CodeFile | undefined;

const DEFINITION = /^(\w+)(?:\(([^)]*)\))?\s*(.*)/;
const MAX_HEADER_DEPTH = 50;

/** `#ifndef X` and `#define X`. With a value, it gives a default to what the build may set, unless it opens the file. */
function isGuard(directives: readonly Directive[], index: number): boolean {
  const [{ name, text } = { name: "", text: "" }, next] = directives.slice(index, index + 2);
  const tested = name === "ifndef" ? text : /^!\s*defined[\s(]+(\w+)[\s)]*$/.exec(text)?.[1];
  return next?.name === "define" && (next.text === tested || (index === 0 && next.text === `${tested} 1`));
}

function macroOf({ name, text }: Directive): [string, Macro] {
  const [, macro = "", parameters, body] = DEFINITION.exec(text) ?? [];
  return [
    macro,
    name === "undef" ? NOT_DEFINED : { defined: "yes", body, parameters: parameters?.match(/\w+/g) ?? [] },
  ];
}

function lastUpTo<Item extends { from: number }>(sorted: readonly Item[], offset: number): Item | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.from ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}

/** Reads each file once. A header is read by itself, so what its includer defines is `maybe` in it. */
export function preprocessor(outside: Surroundings, findHeader?: FindHeader): (code: CodeFile) => Preprocessed {
  const results = new Map<CodeFile, Preprocessed>();
  const open = new Set<CodeFile>();

  function read(code: CodeFile): Preprocessed {
    const known = results.get(code);
    if (known) return known;
    const changes: { from: number; inForce: Truth }[] = [];
    const inForceAt = (offset: number): Truth => lastUpTo(changes, offset)?.inForce ?? "yes";
    const result: Preprocessed = { inForceAt, includes: [], macros: new Macros(outside.macro) };
    results.set(code, result);
    open.add(code);

    const branches = new Branches("yes");
    const here: Surroundings = { ...outside, macro: (name) => result.macros.get(name) ?? outside.macro(name) };
    const conditionOf = ({ name, text }: Directive): Truth => {
      if (!name.endsWith("def")) return name === "else" ? "yes" : decide(text, here);
      const defined = here.macro(text)?.defined ?? "maybe";
      return name.endsWith("ndef") ? not(defined) : defined;
    };
    const include = ({ included }: Directive): void => {
      if (!included) return;
      const own = findHeader?.(included.header, code);
      result.includes.push({ header: included.header, at: included.at, inForce: branches.inForce, own });
      if (own && !open.has(own) && open.size < MAX_HEADER_DEPTH)
        result.macros.include(read(own).macros, branches.inForce === "yes");
    };

    directivesOf(code).forEach((directive, index, directives) => {
      const { name, at } = directive;
      const before = branches.inForce;
      if (name.startsWith("if")) {
        const holds = conditionOf(directive);
        branches.begin(holds === "maybe" && isGuard(directives, index) ? "yes" : holds);
      } else if (name.startsWith("el")) branches.otherwise(conditionOf(directive));
      else if (name === "endif") branches.end();
      else if (before !== "no" && name === "include") include(directive);
      else if (before !== "no" && (name === "define" || name === "undef"))
        result.macros.define(...macroOf(directive), before === "yes");
      if (branches.inForce !== before) changes.push({ from: at.end, inForce: branches.inForce });
    });
    open.delete(code);
    return result;
  }

  return read;
}

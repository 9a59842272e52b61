import { oncePer } from "../../support/once.js";

/** A text must hold one of the words in each list. */
type Needs = string[][];

/** A group's opening, a run of letters, an escape, a class or one other character, and then a quantifier. */
const PART =
  /(\((?:\?(?:<?[=!]|:|<\w+>))?)|(?:(\w+)|\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]|([\s\S]))([?*+]|\{\d[\d,]*\})?/g;

const MIN_LENGTH = 4;

/** Few long words rule out the most, and take the least time to look for. */
const costOf = (words: string[]): number => words.reduce((sum, { length }) => sum + 1 / length, 0);
const bestFirst = (needs: Needs): Needs => needs.sort((a, b) => costOf(a) - costOf(b));

function eitherOf(branches: Needs[]): Needs {
  if (branches.length === 1) return branches.flat();
  return branches.every(({ length }) => length > 0) ? [branches.flatMap((needs) => bestFirst(needs)[0] ?? [])] : [];
}

const needsOf = oncePer(({ source, flags }: RegExp): Needs => {
  // An escape with digits or a name after it would be taken for a word.
  if (/[iuv]/.test(flags) || /\\[\dckux]/.test(source)) return [];
  const outer: (typeof group)[] = [];
  let group = { isNegated: false, branches: [[]] as Needs[] };
  for (const { 1: opening, 2: letters, 3: sign, 4: quantifier = "" } of source.matchAll(PART)) {
    if (opening) {
      outer.push(group);
      group = { isNegated: opening.endsWith("!"), branches: [[]] };
    } else if (sign === "|") group.branches.push([]);
    else if (sign === ")") {
      const isNeeded = !group.isNegated && !/^(?:[?*]|\{0)/.test(quantifier);
      const needs = isNeeded ? eitherOf(group.branches) : [];
      group = outer.pop() ?? group;
      group.branches.at(-1)?.push(...needs);
    } else if (letters) {
      const word = quantifier ? letters.slice(0, -1) : letters;
      if (word.length >= MIN_LENGTH) group.branches.at(-1)?.push([word]);
    }
  }
  return bestFirst(eitherOf(group.branches));
});

/**
 * Whether a text has the plain words that every match of a pattern needs. Looking for them is many times quicker than
 * the search, and spares most patterns their compiling.
 */
export const hasWordsFor = (pattern: RegExp, has: (word: string) => boolean): boolean =>
  needsOf(pattern).every((words) => words.some(has));

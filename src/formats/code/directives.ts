import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import type { CodeFile } from "./code-file.js";

export interface Directive {
  name: string;
  /** The rest of the line and its continuations, without comments. */
  text: string;
  at: Place;
  /** The header that an `#include` names, and where that name stands. */
  included?: { header: string; at: Place };
}

const DIRECTIVE = /#(?<=^[ \t]*#)[ \t]*([a-z]+)((?:\\\r?\n|.)*)/gm;

/** The preprocessor's lines in a C or C++ file. */
export const directivesOf = oncePer(({ file, masked }: CodeFile): Directive[] =>
  Array.from(masked.matchAll(DIRECTIVE), ({ 0: whole, 1: name = "", 2: rest = "", index }) => {
    const start = index + whole.length - rest.length;
    const at = file.at(index, index + whole.trimEnd().length);
    // Masking blanks a quoted header's name.
    const unmasked = (from: number, length: number): string => file.text.slice(start + from, start + from + length);
    const quoted = name === "include" ? /^(\s*["<])([^">]+)/.exec(rest) : null;
    if (!quoted) {
      const text = rest.replace(/" +"/g, ({ length }, from) => unmasked(from, length));
      return { name, text: text.replace(/\\\r?\n/g, " ").trim(), at };
    }
    const { 0: upToEnd, 1: opening = "", 2: written = "" } = quoted;
    const header = unmasked(opening.length, written.length);
    const included = { header, at: file.at(start + opening.length, start + upToEnd.length) };
    return { name, text: unmasked(0, upToEnd.length + 1).trim(), at, included };
  }),
);

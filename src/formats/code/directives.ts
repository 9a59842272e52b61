import { oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import type { CodeFile } from "./code-file.js";

export interface Directive {
  name: string;
  /** The rest of the line and its continuations, without comments. */
  text: string;
  at: Place;
}

const DIRECTIVE = /^[ \t]*#[ \t]*([a-z]+)((?:\\\r?\n|.)*)/gm;

/** The preprocessor's lines in a C or C++ file. */
export const directivesOf = oncePer(({ file, masked }: CodeFile): Directive[] =>
  Array.from(masked.matchAll(DIRECTIVE), ({ 0: whole, 1: name = "", 2: rest = "", index }) => {
    const end = index + whole.length;
    const start = end - rest.length;
    // Masking blanks a quoted header's name.
    const text = rest.replace(/" +"/g, ({ length }, at) => file.text.slice(start + at, start + at + length));
    const at = file.at(index + whole.indexOf("#"), index + whole.trimEnd().length);
    return { name, text: text.replace(/\\\r?\n/g, " ").trim(), at };
  }),
);

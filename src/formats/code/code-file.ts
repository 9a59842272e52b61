import { once, onceEach } from "../../support/once.js";
import type { Place, SourceFile } from "../../tree/source-file.js";
import { maskCode, pairBrackets } from "./mask.js";
import { hasWordsFor } from "./needed-words.js";
import { wordOffsets } from "./words.js";

export const RUST_PATH = /\.rs$/;
export const C_PATH = /\.(?:c|cc|cpp|cxx|c\+\+|cu|mm?|h|hh|hpp|inc)$/;

/** DuckDB's own headers and amalgamation, which many projects copy in. */
export const DUCKDB_COPY = /(?:^|\/)duckdb(?:_extension\w*|_v2)?\.(?:h|hpp|cpp)$/;

/** How far a pattern looks around a match, which keeps a file of nothing but matches quick. */
export const NEARBY = 2_000;

/** A name from its first capital on. */
const CAPITAL_TAIL = /[A-Z]\w{3,}/g;
const capitalTailOf = onceEach((word: string) => word.match(CAPITAL_TAIL)?.[0]);

export interface CodeMatch {
  groups: (string | undefined)[];
  at: Place;
}

/** A source file that is searched without its comments and strings. */
export class CodeFile {
  readonly language: "rust" | "c";
  private maskedText: string | undefined;
  private brackets: Map<number, number> | undefined;

  constructor(readonly file: SourceFile) {
    this.language = RUST_PATH.test(file.path) ? "rust" : "c";
  }

  get masked(): string {
    this.maskedText ??= maskCode(this.file.text, this.language);
    return this.maskedText;
  }

  get isMasked(): boolean {
    return this.maskedText !== undefined;
  }

  /** The offset just past the bracket that closes the one at `open`, or else the end of the file. */
  closingOf(open: number): number {
    this.brackets ??= pairBrackets(this.masked);
    return this.brackets.get(open) ?? this.masked.length;
  }

  /** The parameter list that opens at `open` is that of a C function's definition. */
  hasBodyAfter(open: number): boolean {
    const end = this.closingOf(open);
    return /^\s*(?:noexcept\s*)?(?:try\s*)?\{/.test(this.masked.slice(end, end + NEARBY));
  }

  /** The attributes and keywords that lead up to `offset`, back to the end of the last item. */
  headBefore(offset: number): string {
    const text = this.masked.slice(Math.max(offset - NEARBY, 0), offset);
    return text.slice(Math.max(text.lastIndexOf(";"), text.lastIndexOf("}")) + 1);
  }

  /** `false` where the code is sure not to have this text. It masks nothing. */
  readonly mentions = onceEach((word: string): boolean => {
    const tail = this.isMasked ? capitalTailOf(word) : undefined;
    return tail ? this.capitalTails().includes(tail) : (this.maskedText ?? this.file.text).includes(word);
  });

  /** Most words that are looked for have a capital, and this list is far shorter than the code. */
  private readonly capitalTails = once(() => [...new Set(this.masked.match(CAPITAL_TAIL))].join(" "));

  /** The matches in the code, found once for each pattern. */
  readonly matches = onceEach((pattern: RegExp): RegExpExecArray[] =>
    hasWordsFor(pattern, this.mentions) ? [...this.masked.matchAll(pattern)] : [],
  );

  /** The offsets at which a name stands in the code as a whole word. */
  offsetsOf(name: string): number[] {
    return this.mentions(name) ? [...wordOffsets(this.masked, name)] : [];
  }

  /** Every match in the code. `hint` is text that any match holds, which spares most files the masking. */
  search(hint: string | RegExp, pattern: RegExp): CodeMatch[] {
    const { text } = this.file;
    if (typeof hint === "string" ? !text.includes(hint) : !hint.test(text)) return [];
    return Array.from(this.masked.matchAll(pattern), (match) => ({
      groups: match.slice(1),
      at: this.file.at(match.index, match.index + match[0].length),
    }));
  }
}

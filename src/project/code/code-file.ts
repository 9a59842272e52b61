import type { Place, SourceFile } from "../source-file.js";
import { maskCode } from "./mask.js";

export const RUST_PATH = /\.rs$/;
export const C_PATH = /\.(?:c|cc|cpp|cxx|c\+\+|cu|mm?|h|hh|hpp|inc)$/;

/** DuckDB's own headers and amalgamation, which many projects copy in. */
export const DUCKDB_COPY = /(?:^|\/)duckdb(?:_extension\w*|_v2)?\.(?:h|hpp|cpp)$/;

export interface CodeMatch {
  groups: (string | undefined)[];
  at: Place;
}

/** A source file that is searched without its comments and strings. */
export class CodeFile {
  readonly language: "rust" | "c";
  private maskedText: string | undefined;

  constructor(readonly file: SourceFile) {
    this.language = RUST_PATH.test(file.path) ? "rust" : "c";
  }

  get masked(): string {
    this.maskedText ??= maskCode(this.file.text, this.language);
    return this.maskedText;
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

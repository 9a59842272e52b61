import { YamlError } from "./nodes.js";

/** YAML 1.1's line breaks, for use inside a character class. */
export const BREAKS = "\\r\\n\\x85\\u2028\\u2029";

/** A look-ahead for white space or the end of the text. */
export const BEFORE_BLANK = `(?![^ \\t${BREAKS}])`;

export const sticky = (source: string): RegExp => new RegExp(source, "y");

export const REST_OF_LINE = sticky(`[^${BREAKS}]*`);
const DOCUMENT_MARKER = sticky(`(?:---|\\.\\.\\.)${BEFORE_BLANK}`);

export class Cursor {
  offset = 0;
  lineStart = 0;

  constructor(readonly text: string) {}

  /** The empty string at the end of the text. */
  get char(): string {
    return this.text.charAt(this.offset);
  }

  get column(): number {
    return this.offset - this.lineStart;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  /** Moves past a match within the line, and returns it. */
  take(pattern: RegExp): string {
    const start = this.offset;
    if (this.sees(pattern)) this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  skipSpaces(untilColumn = Infinity): void {
    const limit = this.lineStart + untilColumn;
    while (this.offset < limit && this.text.charCodeAt(this.offset) === 32) this.offset++;
  }

  /** Moves past a line break, and returns what it stands for in a value. */
  takeBreak(): string {
    const char = this.char;
    const kept = char === "\u2028" || char === "\u2029";
    if (char !== "\n" && char !== "\r" && char !== "\x85" && !kept) return "";
    this.offset += char === "\r" && this.text[this.offset + 1] === "\n" ? 2 : 1;
    this.lineStart = this.offset;
    return kept ? char : "\n";
  }

  atDocumentMarker(): boolean {
    return this.offset === this.lineStart && this.sees(DOCUMENT_MARKER);
  }

  fail(message: string, offset = this.offset): never {
    throw new YamlError(message, offset);
  }
}

import { type DecodedText, decodeText } from "../support/decode.js";
import type { Unread } from "./tree.js";

export interface Position {
  line: number;
  column: number;
}

/** A stretch of a file, as offsets into its text. */
export interface Place {
  file: SourceFile;
  start: number;
  end: number;
}

const LINE_END = /\r\n?|\n/g;

export class SourceFile {
  readonly text: string;
  readonly decoded: DecodedText;
  /** Set when the file could not be read; the text is then empty. */
  readonly unread: Unread | undefined;
  private lineStarts: number[] | undefined;

  constructor(
    /** The path in its tree. */
    readonly path: string,
    /** The path as reached from the user's arguments. */
    readonly shown: string,
    readonly content: Uint8Array | Unread = new Uint8Array(),
  ) {
    this.unread = content instanceof Uint8Array ? undefined : content;
    this.decoded = decodeText(content instanceof Uint8Array ? content : new Uint8Array());
    this.text = this.decoded.text;
  }

  at(start = 0, end = start): Place {
    return { file: this, start, end };
  }

  /** The first place where `text` stands, or else the top of the file. */
  find(text: string): Place {
    const start = this.text.indexOf(text);
    return start < 0 ? this.at() : this.at(start, start + text.length);
  }

  private get starts(): number[] {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      LINE_END.lastIndex = 0;
      while (LINE_END.test(this.text)) this.lineStarts.push(LINE_END.lastIndex);
    }
    return this.lineStarts;
  }

  /** It counts from 1. */
  lineAt(offset: number): number {
    const { starts } = this;
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  /** Both count from 1, and a column is a code point. */
  position(offset: number): Position {
    const line = this.lineAt(offset);
    const before = this.text.slice(this.lineStart(line), offset);
    return { line, column: before.length - (before.match(/[\udc00-\udfff]/g)?.length ?? 0) + 1 };
  }

  lineStart(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** Without its line end. */
  line(line: number): string {
    return line < 1 ? "" : this.text.slice(this.lineStart(line), this.lineStart(line + 1)).replace(/\r?\n?$/, "");
  }
}

/** Narrows a place to where `part` stands in it as a whole word, if it does. */
export function placeOfPart(place: Place, part: string | undefined): Place {
  if (!part) return place;
  const text = place.file.text.slice(place.start, place.end);
  const inWord = (at: number): boolean => /[\w.-]/.test(text.charAt(at));
  let at = text.indexOf(part);
  while (at >= 0 && (inWord(at - 1) || inWord(at + part.length))) at = text.indexOf(part, at + 1);
  return at < 0 ? place : place.file.at(place.start + at, place.start + at + part.length);
}

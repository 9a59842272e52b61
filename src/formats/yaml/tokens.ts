import { BEFORE_BLANK, BREAKS, Cursor, REST_OF_LINE, sticky } from "./cursor.js";
import { type Range, type ScalarStyle, YamlError } from "./nodes.js";
import { type ScannedScalar, scanBlock, scanPlain, scanQuoted } from "./scalars.js";

export const MAX_DEPTH = 100;
const MAX_KEY_LENGTH = 1024;

type Punctuation = "[" | "]" | "{" | "}" | "," | "-" | "?" | ":" | "---" | "...";
type Structure = "open-list" | "open-map" | "close" | "end";

export interface Token extends Range {
  type: Punctuation | Structure | ScalarStyle | "alias" | "anchor" | "tag" | "directive" | "error";
  text: string;
}

/** A node that a later `:` on its line would turn into a key. */
interface KeyCandidate {
  tokenIndex: number;
  offset: number;
  lineStart: number;
  /** It stands at the indentation of a mapping, where nothing but a key can. */
  required: boolean;
}

const INDICATOR = sticky(`[-?:]${BEFORE_BLANK}`);
const SIMPLE_KEY = /[A-Za-z_]\w{0,99}(?=:[ \r\n])/y;
const ANCHOR = sticky(`[&*][\\w-]+(?![^ \\t${BREAKS}?:,\\]}%@\`])`);
const URI = "(?:[\\w;/?:@&=+$,.!~*'()[\\]-]|%[\\da-fA-F]{2}){1,1000}";
const TAG = sticky(`!(?:<${URI}>|[\\w-]*!${URI}|(?![^ ${BREAKS}]*!)${URI})?(?![^ ${BREAKS}])`);
const DIRECTIVE = new RegExp(
  `^%(?:(?:YAML +1\\.\\d+|TAG +!(?:[\\w-]*!)? +${URI})(?: +(?:#.*)?)?|(?!(?:YAML|TAG)(?: |$))[\\w-]+(?: .*)?)$`,
);

class Tokenizer {
  readonly tokens: Token[] = [];
  private readonly indents = [-1];
  /** One slot for the block context, and one more for each open bracket. */
  private readonly candidates: (KeyCandidate | undefined)[] = [undefined];
  private keyAllowed = true;

  constructor(private readonly cursor: Cursor) {}

  private get inFlow(): boolean {
    return this.candidates.length > 1;
  }

  private get indent(): number {
    return this.indents[this.indents.length - 1] ?? -1;
  }

  /** Reads one token, and tells whether there are more. */
  next(): boolean {
    const { cursor } = this;
    this.skipToToken();
    this.expireCandidates();
    if (this.indents.length + this.candidates.length > MAX_DEPTH) {
      throw new YamlError(`it nests more than ${MAX_DEPTH} levels deep`, cursor.offset, true);
    }
    const { char, column, offset } = cursor;
    const endsDocument = char === "" || (column === 0 && (char === "%" || cursor.atDocumentMarker()));
    this.closeBlocks(endsDocument ? -1 : column);
    if (endsDocument) this.documentBoundary();
    else if (this.keyAllowed && !this.inFlow && cursor.sees(SIMPLE_KEY)) this.simpleKey(offset, column);
    else if (char === "[" || char === "{") {
      this.startNode();
      this.candidates.push(undefined);
      this.punctuation(char, true);
    } else if (char === "]" || char === "}" || char === ",") {
      if (!this.inFlow) cursor.fail(`a value cannot start with ${char}`);
      if (char !== ",") this.candidates.pop();
      this.punctuation(char, char === ",");
    } else if (
      (char === "-" || char === "?" || char === ":") &&
      ((this.inFlow && char !== "-") || cursor.sees(INDICATOR))
    ) {
      this.indicator(char);
    } else if (char === "&" || char === "*" || char === "!") {
      this.startNode();
      const text = cursor.take(char === "!" ? TAG : ANCHOR) || cursor.fail(`a value cannot start with ${char}`);
      this.push(char === "!" ? "tag" : char === "&" ? "anchor" : "alias", offset, { text, end: cursor.offset });
    } else if ((char === "|" || char === ">") && !this.inFlow) {
      this.dropCandidate();
      this.push(char, offset, scanBlock(cursor, this.indent));
      this.keyAllowed = true;
    } else if (char === "'" || char === '"') {
      this.startNode();
      this.push(char, offset, scanQuoted(cursor));
    } else {
      if ("\t%@`|>".includes(char))
        cursor.fail(char === "\t" ? "a tab stands here" : `a value cannot start with ${char}`);
      this.startNode();
      const scalar = scanPlain(cursor, this.indent, this.inFlow);
      this.push("plain", offset, scalar);
      this.keyAllowed = cursor.lineStart > scalar.end;
    }
    return char !== "";
  }

  private push(type: Token["type"], start: number, { text, end }: ScannedScalar = { text: "", end: start }): void {
    this.tokens.push({ type, start, end, text });
  }

  private punctuation(type: Punctuation, keyAllowed: boolean): void {
    const start = this.cursor.offset;
    if (type !== "]" && type !== "}") this.dropCandidate();
    this.cursor.offset += type.length;
    this.push(type, start, { text: "", end: this.cursor.offset });
    this.keyAllowed = keyAllowed;
  }

  /** Nearly every key is one word. This gives the tokens that the general way would, in one step. */
  private simpleKey(start: number, column: number): void {
    const { cursor, tokens } = this;
    const end = SIMPLE_KEY.lastIndex;
    this.dropCandidate();
    if (this.opensBlock(column)) this.push("open-map", start);
    tokens.push(
      { type: "?", start, end: start, text: "" },
      { type: "plain", start, end, text: cursor.text.slice(start, end) },
      { type: ":", start: end, end: end + 1, text: "" },
    );
    cursor.offset = end + 1;
    this.keyAllowed = false;
  }

  private documentBoundary(): void {
    const { cursor } = this;
    const { char, offset } = cursor;
    this.dropCandidate();
    if (char === "") this.push("end", offset);
    else if (char !== "%") this.punctuation(char === "-" ? "---" : "...", false);
    else {
      const text = cursor.take(REST_OF_LINE);
      if (!DIRECTIVE.test(text)) cursor.fail("a line cannot start with %", offset);
      this.push("directive", offset, { text, end: cursor.offset });
    }
  }

  private indicator(char: "-" | "?" | ":"): void {
    const { cursor, tokens } = this;
    const key = char === ":" ? this.candidates[this.candidates.length - 1] : undefined;
    if (key) {
      this.candidates[this.candidates.length - 1] = undefined;
      const before = (type: Token["type"]) =>
        tokens.splice(key.tokenIndex, 0, { type, start: key.offset, end: key.offset, text: "" });
      before("?");
      if (this.opensBlock(key.offset - key.lineStart)) before("open-map");
    } else if (!this.inFlow) {
      if (!this.keyAllowed)
        cursor.fail(char === ":" ? "a `: ` stands inside a value" : `a value cannot start with \`${char} \``);
      if (this.opensBlock(cursor.column)) this.push(char === "-" ? "open-list" : "open-map", cursor.offset);
    }
    this.punctuation(char, !key && (char === "-" || !this.inFlow));
  }

  private skipToToken(): void {
    const { cursor } = this;
    for (;;) {
      cursor.skipSpaces();
      if (cursor.char === "#") cursor.take(REST_OF_LINE);
      if (!cursor.takeBreak()) return;
      if (!this.inFlow) this.keyAllowed = true;
    }
  }

  private opensBlock(column: number): boolean {
    return !this.inFlow && column > this.indent && this.indents.push(column) > 0;
  }

  private closeBlocks(column: number): void {
    while (!this.inFlow && this.indent > column) {
      this.indents.pop();
      this.push("close", this.cursor.offset);
    }
  }

  private startNode(): void {
    if (this.keyAllowed) {
      const { offset, lineStart, column } = this.cursor;
      const required = !this.inFlow && this.indent === column;
      this.dropCandidate();
      this.candidates[this.candidates.length - 1] = { tokenIndex: this.tokens.length, offset, lineStart, required };
    }
    this.keyAllowed = false;
  }

  private dropCandidate(level = this.candidates.length - 1): void {
    const key = this.candidates[level];
    if (key?.required) this.cursor.fail("this line is neither `key: value` nor part of the text above it", key.offset);
    this.candidates[level] = undefined;
  }

  private expireCandidates(): void {
    const { offset, lineStart } = this.cursor;
    for (let level = 0; level < this.candidates.length; level++) {
      const key = this.candidates[level];
      if (key && (key.lineStart !== lineStart || offset - key.offset > MAX_KEY_LENGTH)) this.dropCandidate(level);
    }
  }
}

/** The last token is `end`, or `error`: the parser may find an earlier fault than the one that stopped us here. */
export function tokenize(text: string): Token[] {
  const tokenizer = new Tokenizer(new Cursor(text));
  try {
    while (tokenizer.next());
  } catch (error) {
    if (!(error instanceof YamlError) || error.pastLimit) throw error;
    const { tokens } = tokenizer;
    while ((tokens.at(-1)?.start ?? -1) >= error.offset) tokens.pop();
    tokens.push({ type: "error", start: error.offset, end: error.offset, text: error.message });
  }
  return tokenizer.tokens;
}

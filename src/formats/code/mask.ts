const C_START = /\/[/*]|(?<![\w])(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|"|'(?:\\.[^'\n]{0,8}|[^\\'\n])'/g;
const RUST_START = /\/[/*]|(?<![\w])[bc]?r(#{0,255})"|"|'(?:\\.[^'\n]{0,8}|[^\\'\n])'/g;

const after = (text: string, closer: string, from: number): number => {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
};

function nestedCommentEnd(text: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

/** In C, a backslash carries the comment on to the next line. */
function lineCommentEnd(text: string, from: number, continues: boolean): number {
  let end = after(text, "\n", from);
  while (continues && end < text.length && text[text[end - 2] === "\r" ? end - 3 : end - 2] === "\\")
    end = after(text, "\n", end);
  return end;
}

const C_STRING_REST = /[^"\\\n]*(?:\\[\s\S]?[^"\\\n]*)*["\n]?/y;
const RUST_STRING_REST = /[^"\\]*(?:\\[\s\S]?[^"\\]*)*"?/y;

function stringEnd(text: string, from: number, rest: RegExp): number {
  rest.lastIndex = from;
  rest.test(text);
  return rest.lastIndex;
}

/** Where each comment and each literal stands. */
export function hiddenSpans(text: string, language: "rust" | "c"): { start: number; end: number }[] {
  const spans = [];
  const rust = language === "rust";
  const starts = rust ? RUST_START : C_START;
  for (let end = 0; ; ) {
    starts.lastIndex = end;
    const match = starts.exec(text);
    if (!match) return spans;
    const { 0: opener, 1: rawMark } = match;
    end = starts.lastIndex;
    if (opener === "//") end = lineCommentEnd(text, end, !rust);
    else if (opener === "/*") end = rust ? nestedCommentEnd(text, end) : after(text, "*/", end);
    else if (opener === '"') end = stringEnd(text, end, rust ? RUST_STRING_REST : C_STRING_REST);
    else if (rawMark !== undefined) end = after(text, rust ? `"${rawMark}` : `)${rawMark}"`, end);
    spans.push({ start: match.index, end });
  }
}

const SPACE = 32;

/**
 * The code with its comments and the insides of its literals turned to spaces, so that patterns match code alone.
 * Offsets stay as they are. A plain string keeps its quotes.
 */
export function maskCode(text: string, language: "rust" | "c"): string {
  // Patterns run much faster on a string of one byte to a character.
  const bytes = Buffer.from(text.replace(/[\u0100-\uffff]/g, "\xff"), "latin1");
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  let lineEnd = -1;
  for (const { start, end } of hiddenSpans(text, language)) {
    const quotes = text[start] === '"' && end - start > 1 && text[end - 1] === '"' ? 1 : 0;
    for (let from = start + quotes; from < end - quotes; from = lineEnd + 1) {
      if (lineEnd < from) lineEnd = (text.indexOf("\n", from) + 1 || text.length + 1) - 1;
      plain.fill(SPACE, from, Math.min(lineEnd, end - quotes));
    }
  }
  return bytes.toString("latin1");
}

/** From the offset of each `(` and `{` in masked code to the offset just past its closing bracket. */
export function pairBrackets(masked: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const parentheses: number[] = [];
  const braces: number[] = [];
  for (const brackets = /[(){}]/g; brackets.test(masked); ) {
    const index = brackets.lastIndex - 1;
    const bracket = masked[index];
    const open = bracket === "(" || bracket === ")" ? parentheses : braces;
    if (bracket === "(" || bracket === "{") open.push(index);
    else pairs.set(open.pop() ?? -1, index + 1);
  }
  return pairs;
}

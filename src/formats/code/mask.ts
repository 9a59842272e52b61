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
  while (continues && end < text.length && /\\\r?\n$/.test(text.slice(end - 3, end))) end = after(text, "\n", end);
  return end;
}

function stringEnd(text: string, from: number, spansLines: boolean): number {
  let at = from;
  while (at < text.length && text[at] !== '"' && (spansLines || text[at] !== "\n")) at += text[at] === "\\" ? 2 : 1;
  return Math.min(at + 1, text.length);
}

/** Where each comment and each literal stands. */
export function* hiddenSpans(text: string, language: "rust" | "c"): Generator<{ start: number; end: number }> {
  const rust = language === "rust";
  const starts = rust ? RUST_START : C_START;
  for (let end = 0; ; ) {
    starts.lastIndex = end;
    const match = starts.exec(text);
    if (!match) return;
    const [opener, rawMark] = match;
    end = starts.lastIndex;
    if (opener === "//") end = lineCommentEnd(text, end, !rust);
    else if (opener === "/*") end = rust ? nestedCommentEnd(text, end) : after(text, "*/", end);
    else if (opener === '"') end = stringEnd(text, end, rust);
    else if (rawMark !== undefined) end = after(text, rust ? `"${rawMark}` : `)${rawMark}"`, end);
    yield { start: match.index, end };
  }
}

/**
 * The code with its comments and the insides of its literals turned to spaces, so that patterns match code alone.
 * Offsets stay as they are. A plain string keeps its quotes.
 */
export function maskCode(text: string, language: "rust" | "c"): string {
  const blank = (from: number, to: number): string =>
    text.slice(from, to).replace(/[^\n]+/g, (run) => " ".repeat(run.length));
  let masked = "";
  for (const { start, end } of hiddenSpans(text, language)) {
    const quoted = text[start] === '"' && end - start > 1 && text[end - 1] === '"';
    masked += text.slice(masked.length, start) + (quoted ? `"${blank(start + 1, end - 1)}"` : blank(start, end));
  }
  return masked + text.slice(masked.length);
}

/** From the offset of each `(` and `{` in masked code to the offset just past its closing bracket. */
export function pairBrackets(masked: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const parentheses: number[] = [];
  const braces: number[] = [];
  for (const { 0: bracket, index } of masked.matchAll(/[(){}]/g)) {
    const open = bracket === "(" || bracket === ")" ? parentheses : braces;
    if (bracket === "(" || bracket === "{") open.push(index);
    else pairs.set(open.pop() ?? -1, index + 1);
  }
  return pairs;
}

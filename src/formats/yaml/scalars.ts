import { onceEach } from "../../support/once.js";
import { BREAKS, type Cursor, REST_OF_LINE, sticky } from "./cursor.js";

export interface ScannedScalar {
  text: string;
  end: number;
}

/** One line break becomes a space; of several, the first is dropped. */
const fold = (first: string, others: string): string => (first === "\n" ? others || " " : first + others);

const wordsOnLine = (stops: string, stopsAfterColon: string): RegExp => {
  const word = `(?:[^ \\t${BREAKS}:${stops}]+|:(?=[^ \\t${BREAKS}${stopsAfterColon}]))`;
  return sticky(`(?!#)${word}(?:${word}| +(?!#)${word}){0,500}`);
};
const BLOCK_WORDS = wordsOnLine("", "");
const FLOW_WORDS = wordsOnLine(",?[\\]{}", ",[\\]{}");
const LEADING_HASHES = /#*/y;

/** A plain scalar goes on over each line that is indented past `parentIndent`. */
export function scanPlain(cursor: Cursor, parentIndent: number, inFlow: boolean): ScannedScalar {
  let text = "";
  let gap = "";
  let end = cursor.offset;
  for (;;) {
    const words = cursor.take(inFlow ? FLOW_WORDS : BLOCK_WORDS);
    if (!words) break;
    // The pattern is bounded so that it cannot exhaust the stack, and may stop inside a word.
    text += gap + words + cursor.take(LEADING_HASHES);
    end = cursor.offset;
    cursor.skipSpaces();
    gap = cursor.text.slice(end, cursor.offset);
    const first = cursor.takeBreak();
    if (!first) continue;
    let others = "";
    for (let next = ""; ; others += next) {
      if (cursor.atDocumentMarker()) return { text, end };
      cursor.skipSpaces();
      next = cursor.takeBreak();
      if (!next) break;
    }
    gap = fold(first, others);
    if (!inFlow && cursor.column <= parentIndent) break;
  }
  return { text, end };
}

const QUOTED_RUN = sticky(`[^'"\\\\ \\t${BREAKS}]*`);
const BLANKS = /[ \t]*/y;
const CODE_POINT = /x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y;
const ESCAPES = new Map(
  [...'0abt\tnvfre "\\/N_LP'].map((name, at) => [name, '\0\x07\b\t\t\n\v\f\r\x1b "\\/\x85\xa0\u2028\u2029'[at]]),
);

function emptyLinesInQuotes(cursor: Cursor, start: number): string {
  let breaks = "";
  for (;;) {
    if (cursor.atDocumentMarker()) cursor.fail("this quote is never closed", start);
    cursor.take(BLANKS);
    const next = cursor.takeBreak();
    if (!next) return breaks;
    breaks += next;
  }
}

function scanEscape(cursor: Cursor, start: number): string {
  const at = cursor.offset++;
  const simple = ESCAPES.get(cursor.char);
  if (simple !== undefined) {
    cursor.offset++;
    return simple;
  }
  if (cursor.takeBreak()) return emptyLinesInQuotes(cursor, start);
  const code = Number.parseInt(cursor.take(CODE_POINT).slice(1), 16);
  return code <= 0x10ffff
    ? String.fromCodePoint(code)
    : cursor.fail("this backslash starts no escape that YAML knows", at);
}

export function scanQuoted(cursor: Cursor): ScannedScalar {
  const start = cursor.offset;
  const mark = cursor.text.charAt(cursor.offset++);
  let text = "";
  for (;;) {
    text += cursor.take(QUOTED_RUN);
    const char = cursor.char;
    if (char === "") cursor.fail("this quote is never closed", start);
    if (char === "\\" && mark === '"') {
      text += scanEscape(cursor, start);
    } else if (char === "'" || char === '"' || char === "\\") {
      cursor.offset++;
      if (char === mark) {
        if (mark === '"' || cursor.char !== "'") return { text, end: cursor.offset };
        cursor.offset++;
      }
      text += char;
    } else {
      const blanks = cursor.take(BLANKS);
      const first = cursor.takeBreak();
      text += first ? fold(first, emptyLinesInQuotes(cursor, start)) : blanks;
    }
  }
}

const BLOCK_HEADER = sticky(`[|>](?:[+-][1-9]?|[1-9][+-]?)?(?: +(?:#[^${BREAKS}]*)?)?(?![^${BREAKS}])`);

const MAX_USUAL_INDENT = 8;
const literalLines = onceEach((indent: number) => ({
  run: sticky(`(?:(?:\\n {0,${indent}}(?=\\n)){0,9}\\n {${indent}}[^${BREAKS}]+){0,500}`),
  margin: new RegExp(`\\n {1,${indent}}`, "g"),
}));

/** Most of a descriptor is literal text, so the further lines of it are taken many at a time. */
function takeLiteralLines(cursor: Cursor, indent: number): string {
  const { run, margin } = literalLines(indent);
  return cursor.take(run).replace(margin, "\n");
}

export function scanBlock(cursor: Cursor, parentIndent: number): ScannedScalar {
  const header =
    cursor.take(BLOCK_HEADER).split(" ")[0] || cursor.fail("block text must start on the line after | or >");
  let end = cursor.offset;
  cursor.takeBreak();

  const stated = Number(/\d/.exec(header)?.[0] ?? 0);
  let indent = Math.max(parentIndent + 1, 1) + Math.max(stated - 1, 0);
  const emptyLines = (detectIndent: boolean): string => {
    for (let breaks = ""; ; ) {
      cursor.skipSpaces(detectIndent ? Infinity : indent);
      if (detectIndent) indent = Math.max(indent, cursor.column);
      const next = cursor.takeBreak();
      if (!next) return breaks;
      breaks += next;
    }
  };

  let text = "";
  let lineEnd = "";
  let previousFolds = false;
  let breaks = emptyLines(stated === 0);
  while (cursor.column === indent && cursor.char !== "") {
    const folds = header[0] === ">" && cursor.char !== " " && cursor.char !== "\t";
    text += (folds && previousFolds ? fold(lineEnd, breaks) : lineEnd + breaks) + cursor.take(REST_OF_LINE);
    if (header[0] === "|" && indent <= MAX_USUAL_INDENT) text += takeLiteralLines(cursor, indent);
    previousFolds = folds;
    end = cursor.offset;
    lineEnd = cursor.takeBreak();
    breaks = emptyLines(false);
  }
  if (!header.includes("-")) text += header.includes("+") ? lineEnd + breaks : lineEnd;
  return { text, end };
}

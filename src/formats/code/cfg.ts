import { all, any, not, type Truth } from "../branches.js";
import { type CodeFile, NEARBY } from "./code-file.js";

/** Answers `cfg(key)` and `cfg(key = "value")`. */
export type CfgOption = (key: string, value?: string) => Truth;

const JOINS = new Map([
  ["all", all],
  ["any", any],
  ["not", (...truths: Truth[]) => not(all(...truths))],
]);

/** Whether a predicate such as `all(unix, not(test))` holds. */
export function decideCfg(predicate: string, option: CfgOption): Truth {
  if (predicate.length > NEARBY) return "maybe";
  const open: { name: string; truths: Truth[] }[] = [{ name: "all", truths: [] }];
  for (const [token, name = "", bracket, value] of predicate.matchAll(/\b(\w+)\s*(?:(\()|=\s*"([^"]*)")?|\)/g)) {
    const closed = token === ")" ? open.pop() : undefined;
    if (bracket) open.push({ name, truths: [] });
    else
      open.at(-1)?.truths.push(closed ? (JOINS.get(closed.name)?.(...closed.truths) ?? "maybe") : option(name, value));
  }
  return open.length === 1 ? all(...(open[0]?.truths ?? [])) : "maybe";
}

/** A condition, a test, or a macro's braces, whose content may be anything. */
const GUARD = /#(?<!if #)(!?)\[\s*(?:cfg\s*\(|(?:\w+::)?test\b)|\b!\s*(?:\w+\s*)?\{/g;
const ITEM =
  /^(?:\s|#\[[^\]]*\])*(?:pub|fn|impl|struct|enum|trait|type|mod|use|const|static|let|extern|unsafe|async)\b/;
const STATEMENT = /^(?:\s|#\[[^\]]*\])*let\b/;

const MAX_BRACKETS_IN_ITEM = 100;

/** The end of what an attribute stands on: an item, a statement, a field or an arm. If in doubt, that of the file. */
function itemEnd(code: CodeFile, start: number): number {
  const after = (offset: number): string => code.masked.slice(offset, offset + NEARBY);
  // The `;` of an array's type ends nothing.
  const marks = ITEM.test(after(start)) ? /[({}]|;(?![^;\n[]*\])/ : /[({};,]/;
  const isLet = STATEMENT.test(after(start));
  for (let from = start, count = 0; count < MAX_BRACKETS_IN_ITEM; count++) {
    const mark = marks.exec(after(from));
    if (!mark) break;
    if (mark[0] !== "(" && mark[0] !== "{") return from + mark.index;
    from = code.closingOf(from + mark.index);
    if (mark[0] === "{" && !isLet && !/^\s*(?:else\b|=>|[.?])/.test(after(from))) return from;
  }
  return code.masked.length;
}

/** Past this many conditions, the rest of a file is `maybe`. */
const MAX_GUARDS = 1_000;

/** Tells whether the code at an offset of a Rust file is compiled, if the file is. */
export function rustConditions(code: CodeFile, option: CfgOption): (offset: number) => Truth {
  const { masked, file } = code;
  const spans: { start: number; end: number; truth: Truth }[] = [];
  for (const { 0: opener, 1: inner, index: start } of masked.matchAll(GUARD)) {
    const open = start + opener.length - 1;
    if (spans.length >= MAX_GUARDS) {
      spans.push({ start, end: masked.length, truth: "maybe" });
      break;
    }
    if (opener.endsWith("{")) spans.push({ start, end: code.closingOf(open), truth: "maybe" });
    else {
      const close = opener.endsWith("(") ? code.closingOf(open) : open;
      const truth = close === open ? "no" : decideCfg(file.text.slice(open + 1, close - 1), option);
      spans.push({ start, end: inner ? masked.length : itemEnd(code, masked.indexOf("]", close) + 1 || close), truth });
    }
  }
  return (offset) =>
    all(...spans.filter(({ start, end }) => start <= offset && offset < end).map(({ truth }) => truth));
}

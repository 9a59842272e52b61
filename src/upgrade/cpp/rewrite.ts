import type { BreakId } from "../../ecosystem/breaks/index.js";
import { enclosing, type Member, type Node, part } from "./syntax/nodes.js";
import type { Program } from "./syntax/program.js";
import type { Source } from "./syntax/source.js";
import type { Types } from "./syntax/types.js";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The file that a rewrite looks at. */
export interface Scene {
  source: Source;
  types: Types;
  program: Program;
}

/** Makes code that one release breaks build on that release and on the one before. */
export interface CppRewrite {
  mends: BreakId;
  summary: string;
  /** The tests see that `before` becomes `after`, and compile each on both releases. */
  before: string;
  after: string;
  /** Each list of edits is made together, or not at all. A helper of the header is named as `duckext::Helper`. */
  find(scene: Scene): Iterable<readonly Edit[]>;
}

export const replace = ({ startIndex, endIndex }: Node, text: string): Edit => ({
  start: startIndex,
  end: endIndex,
  text,
});

export const insert = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

/** Puts text in the place of what lies between two nodes. */
export const between = (left: Node, right: Node, text: string): Edit => ({
  start: left.endIndex,
  end: right.startIndex,
  text,
});

export const wrap = (node: Node, name: string): Edit[] => [
  insert(node.startIndex, `${name}(`),
  insert(node.endIndex, ")"),
];

/** Replaces the first match in a node's text, so that template arguments and the like keep their bytes. */
export function replaceMatch(node: Node, pattern: RegExp, text: string): Edit[] {
  const match = pattern.exec(node.text);
  const start = node.startIndex + (match?.index ?? 0);
  return match ? [{ start, end: start + match[0].length, text }] : [];
}

/** Opens a call of a helper with the member's object as its first argument. */
export const openHelper = ({ object, arrow }: Member, helper: string): Edit =>
  insert(object.startIndex, `duckext::${helper}(${arrow ? "*" : ""}`);

/** `a.field` becomes `duckext::Helper(a)`. */
export const fieldToHelper = (member: Member, helper: string): Edit[] => [
  openHelper(member, helper),
  { start: member.object.endIndex, end: member.node.endIndex, text: ")" },
];

/** `a.Method(b)` becomes `duckext::Helper(a, b)`. */
export function methodToHelper(member: Member, helper: string): Edit[] {
  const list = part(member.node.parent ?? undefined, "arguments") ?? member.node;
  const comma = /^\(\s*\)$/.test(list.text) ? "" : /^\(\s/.test(list.text) ? "," : ", ";
  return [openHelper(member, helper), { start: member.object.endIndex, end: list.startIndex + 1, text: comma }];
}

/** What follows `left = ` becomes the last argument of the call that `opening` goes on with. */
export function assignmentToCall(left: Node, value: Node, opening: string): Edit[] {
  const gap = left.parent?.text.slice(
    left.endIndex - left.parent.startIndex,
    value.startIndex - left.parent.startIndex,
  );
  const kept = gap?.slice(gap.indexOf("=") + 1).replace(/^ +$/, "") ?? "";
  return [between(left, value, (kept ? opening.trimEnd() : opening) + kept), insert(value.endIndex, ")")];
}

/** One of DuckDB's names, as it must be written at this place. */
export function inDuckdb(name: string, node: Node, source: Source): string {
  let space = enclosing(node, "namespace_definition");
  while (space && !/^duckdb\b/.test(part(space, "name")?.text ?? "")) space = enclosing(space, "namespace_definition");
  const using = source.usingDuckdbFrom();
  return space || (using >= 0 && using < node.startIndex) ? name : `duckdb::${name}`;
}

/** The white space that a node's line starts with. */
export function indentOf({ startIndex }: Node, { code: { file } }: Source): string {
  return /^[ \t]*/.exec(file.line(file.position(startIndex).line))?.[0] ?? "";
}

/** Adds statements after an offset: on lines of their own, unless more code follows on that line. */
export function statementsAfter(offset: number, statements: readonly string[], indent: string, source: Source): Edit {
  const { file, masked } = source.code;
  const lineEnd = file.lineStart(file.position(offset).line + 1);
  const isLast = masked.slice(offset, lineEnd).trim() === "" && !file.text.slice(offset, lineEnd).includes("/*");
  return isLast && !source.isInMacro(offset)
    ? insert(lineEnd, statements.map((statement) => `${indent}${statement}\n`).join(""))
    : insert(offset, ` ${statements.join(" ")}`);
}

/** Has each use of one of DuckDB's types name the header's type of that name. */
export function* toHelperType(name: string, source: Source): Generator<Edit[]> {
  for (const node of source.named(name)) {
    const whole = node.parent?.type === "qualified_identifier" ? node.parent : node;
    const isDeclaredAhead = /_specifier$/.test(node.parent?.type ?? "");
    if (!isDeclaredAhead && !whole.text.startsWith("duckext")) yield [replace(whole, `duckext::${name}`)];
  }
}

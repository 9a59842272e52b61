import type { Place, SourceFile } from "../tree/source-file.js";

const MARK = "duckext-ignore";
const COMMENT = /(?:#|\/\/|\/\*)[ \t]*duckext-ignore\b:?[ \t]*([\w/-]+(?:[ \t]*,[ \t]*[\w/-]+){0,20})?.*/g;

export interface IgnoreComment {
  rules: string[];
  at: Place;
}

/** By the line that they apply to: a comment's own, or the next one when it stands alone. */
type CommentsByLine = Map<number, IgnoreComment[]>;

const cache = new WeakMap<SourceFile, CommentsByLine>();

function commentsByLine(file: SourceFile): CommentsByLine {
  const known = cache.get(file);
  if (known) return known;
  const byLine: CommentsByLine = new Map();
  const add = (line: number, comment: IgnoreComment) => byLine.set(line, [...(byLine.get(line) ?? []), comment]);
  for (const match of file.text.includes(MARK) ? file.text.matchAll(COMMENT) : []) {
    const line = file.lineAt(match.index);
    const alone = file.text.slice(file.lineStart(line), match.index).trim() === "";
    const at = file.at(match.index, match.index + match[0].length);
    add(alone ? line + 1 : line, { rules: match[1]?.split(",").map((id) => id.trim()) ?? [""], at });
  }
  cache.set(file, byLine);
  return byLine;
}

export const ignoreCommentsIn = (file: SourceFile): IgnoreComment[] => [...commentsByLine(file).values()].flat();

export function isIgnored(rule: string, { file, start }: Place): boolean {
  const byLine = commentsByLine(file);
  if (byLine.size === 0) return false;
  // A finding about a whole file stands at its top, where a comment has no line above it to go on.
  const atTop = start === 0 ? (byLine.get(2) ?? []).filter(({ at }) => at.start === 0) : [];
  return [...(byLine.get(file.lineAt(start)) ?? []), ...atTop].some(({ rules }) => rules.includes(rule));
}

import type { Place, SourceFile } from "../project/source-file.js";

const MARK = "duckext-ignore";
const COMMENT = /(?:#|\/\/|\/\*)[ \t]*duckext-ignore\b:?[ \t]*([\w/-]+(?:[ \t]*,[ \t]*[\w/-]+)*)?/g;

export interface IgnoreComment {
  rules: string[];
  at: Place;
  /** Its own line, or the next one when it stands alone. */
  line: number;
}

const cache = new WeakMap<SourceFile, IgnoreComment[]>();

export function ignoreCommentsIn(file: SourceFile): IgnoreComment[] {
  let comments = cache.get(file);
  comments ??= Array.from(file.text.includes(MARK) ? file.text.matchAll(COMMENT) : [], (match) => {
    const { line } = file.position(match.index);
    const alone = file.text.slice(file.lineStart(line), match.index).trim() === "";
    const at = file.at(match.index, match.index + match[0].length);
    return { rules: match[1]?.split(/\s*,\s*/) ?? [""], at, line: alone ? line + 1 : line };
  });
  cache.set(file, comments);
  return comments;
}

export function isIgnored(rule: string, { file, start }: Place): boolean {
  return ignoreCommentsIn(file).some((comment) => {
    const { line } = file.position(start);
    // A finding about a whole file stands at its top, where a comment has no line above it to go on.
    return comment.rules.includes(rule) && (comment.line === line || (start === 0 && comment.at.start === 0));
  });
}

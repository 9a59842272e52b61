import type { Range, YamlEntry, YamlNode } from "../formats/yaml/nodes.js";
import type { SourceFile } from "../tree/source-file.js";

export interface Line {
  code: string;
  /** With the white space before it. */
  comment: string;
}

/** Where a `#` is text. */
function textRanges(file: SourceFile, node: YamlNode): Range[] {
  if (node.kind === "list") return node.items.flatMap((item) => textRanges(file, item));
  if (node.kind === "map") return [...node.entries.values()].flatMap(({ value }) => textRanges(file, value));
  const isBlock = node.style === "|" || node.style === ">";
  return [isBlock ? { start: file.lineStart(file.position(node.start).line + 1), end: node.end } : node];
}

export const indentOf = (file: SourceFile, { key }: YamlEntry): number => file.position(key.start).column - 1;

/** The whole lines of an entry, without the last line end. */
export function rangeOf(file: SourceFile, { key, value }: YamlEntry): Range {
  const last = file.position(Math.max(key.end, value.end)).line;
  return { start: file.lineStart(file.position(key.start).line), end: file.lineStart(last) + file.line(last).length };
}

export function linesOf(file: SourceFile, entry: YamlEntry): Line[] {
  const range = rangeOf(file, entry);
  const texts = textRanges(file, entry.value);
  const lines: Line[] = [];
  for (let line = file.position(range.start).line; line <= file.position(range.end).line; line++) {
    const text = file.line(line);
    const comment = [...text.matchAll(/(?:^|[ \t]+)#/g)].find((match) => {
      const at = file.lineStart(line) + match.index + match[0].length - 1;
      return !texts.some(({ start, end }) => start <= at && at < end);
    });
    lines.push({ code: text.slice(0, comment?.index), comment: comment ? text.slice(comment.index) : "" });
  }
  return lines;
}

/** Each comment of `old` stays with its line where `fresh` still has that line. The others go on top. */
export function keepComments(old: readonly Line[], fresh: readonly string[], indent: string): string[] {
  const lines = fresh.map((code) => ({ code, above: [] as string[], comment: "", taken: false }));
  const loose: string[] = [];
  let above: string[] = [];
  for (const [index, { code, comment }] of old.entries()) {
    if (code.trim() === "") {
      if (comment) above.push(comment);
      continue;
    }
    const twin = index === 0 ? lines[0] : lines.find((line) => !line.taken && line.code.trim() === code.trim());
    if (twin) Object.assign(twin, { above, comment, taken: true });
    else loose.push(...above, ...(comment ? [comment] : []));
    above = [];
  }
  return [
    ...[...loose, ...above].map((comment) => indent + comment.trim()),
    ...lines.flatMap((line) => [...line.above, line.code + line.comment]),
  ];
}

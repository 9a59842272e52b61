import type { Place } from "../../tree/source-file.js";
import type { TextEdit } from "../step.js";

export const textAt = ({ file, start, end }: Place): string => file.text.slice(start, end);

/** Replaces the last `old` in a place, and so keeps any quotes around it. */
export function replaceIn(at: Place, old: string, text: string): TextEdit[] {
  const offset = textAt(at).lastIndexOf(old);
  return offset < 0 ? [] : [{ at: at.file.at(at.start + offset, at.start + offset + old.length), text }];
}

/** From the start of the place's first line to the start of the line after its last. */
export function wholeLines({ file, start, end }: Place): Place {
  const last = file.position(Math.max(end - 1, start)).line;
  return file.at(file.lineStart(file.position(start).line), file.lineStart(last + 1));
}

export const indentAt = ({ file, start }: Place): string =>
  /^[ \t]*/.exec(file.line(file.position(start).line))?.[0] ?? "";

/** Adds lines below a place's last one, which may lack its line end. */
export function linesAfter(at: Place, lines: readonly string[], indent = indentAt(at)): TextEdit {
  const { file, end } = wholeLines(at);
  const text = lines.map((line) => indent + line).join("\n");
  return { at: file.at(end), text: file.text[end - 1] === "\n" ? `${text}\n` : `\n${text}` };
}

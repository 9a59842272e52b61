import { withLineEnd } from "../scaffold/line-ends.js";
import type { SourceFile } from "../tree/source-file.js";
import type { TextEdit } from "./step.js";

/** That of the line at `offset`, as a file may mix them. */
function lineEndAt(text: string, offset: number): string | undefined {
  const next = text.indexOf("\n", offset);
  const at = next < 0 ? text.lastIndexOf("\n") : next;
  return at < 0 ? undefined : text[at - 1] === "\r" ? "\r\n" : "\n";
}

/** The edit as it goes into its file. `usualEnd` serves a file that has no line end of its own. */
export function fitted({ at, text }: TextEdit, usualEnd: () => string): TextEdit {
  if (!/(?<!\r)\n/.test(text)) return { at, text };
  return { at, text: withLineEnd(text, lineEndAt(at.file.text, at.start) ?? usualEnd()) };
}

/** The edits must not overlap. */
export function editedText(file: SourceFile, edits: readonly TextEdit[]): string {
  let [text, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.at.start - b.at.start || a.at.end - b.at.end)) {
    text += file.text.slice(done, edit.at.start) + edit.text;
    done = edit.at.end;
  }
  return text + file.text.slice(done);
}

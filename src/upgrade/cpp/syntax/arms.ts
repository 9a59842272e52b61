import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import type { Place } from "../../../tree/source-file.js";

const MAX_READINGS = 4;

export const blank = (text: string): string => text.replace(/[^\n]/g, " ");

const countOf = (text: string, character: string): number => text.split(character).length;

/** The code is whole statements or declarations, which is all that the grammar takes between two directives. */
function isWhole(masked: string): boolean {
  const code = masked.replace(/^[ \t]*#(?:\\\r?\n|.)*/gm, "").trim();
  return (
    /^$|[;}]$/.test(code) && countOf(code, "(") === countOf(code, ")") && countOf(code, "{") === countOf(code, "}")
  );
}

/** The directives, from `#if` to `#endif`, of each condition whose arms hold only a part of a declaration. */
function splitsIn(code: CodeFile): Place[][] {
  const open: Place[][] = [];
  return directivesOf(code).flatMap(({ name, at }) => {
    if (name.startsWith("if")) open.push([]);
    if (/^(?:if|el|endif)/.test(name)) open.at(-1)?.push(at);
    const marks = name === "endif" ? (open.pop() ?? []) : [];
    const arms = marks.slice(1).map(({ start }, index) => code.masked.slice(marks[index]?.end, start));
    return arms.every(isWhole) ? [] : [marks];
  });
}

/** The file's text once for each arm of such conditions, with the directives and the other arms blanked out. */
export function readingsOf(code: CodeFile): string[] {
  const { text } = code.file;
  const splits = splitsIn(code);
  const most = splits.reduce((count, marks) => Math.max(count, marks.length - 1), 1);
  return Array.from({ length: Math.min(most, MAX_READINGS) }, (_, arm) => {
    const hidden = splits.flatMap((marks) => {
      const chosen = Math.min(arm, marks.length - 2);
      return [
        { start: marks[0]?.start ?? 0, end: marks[chosen]?.end ?? 0 },
        { start: marks[chosen + 1]?.start ?? 0, end: marks.at(-1)?.end ?? 0 },
      ];
    });
    let reading = "";
    for (const { start, end } of hidden.sort((a, b) => a.start - b.start)) {
      reading += text.slice(reading.length, start);
      reading += blank(text.slice(reading.length, end));
    }
    return reading + text.slice(reading.length);
  });
}

import type { Place, SourceFile } from "../../tree/source-file.js";
import { indexOutsideReferences } from "./conditions.js";

export interface MakeLine {
  /** With its continuations joined by one space, as Make joins them. */
  text: string;
  at: Place;
}

function isContinued(part: string): boolean {
  let start = part.length;
  while (part[start - 1] === "\\") start--;
  return (part.length - start) % 2 === 1;
}

export function* logicalLines(file: SourceFile): Generator<MakeLine> {
  let parts: string[] = [];
  let [start, next] = [0, 0];
  for (const physical of file.text.split("\n")) {
    const part = physical.endsWith("\r") ? physical.slice(0, -1) : physical;
    const end = next + part.length;
    next += physical.length + 1;
    const own = parts.length > 0 ? part.trimStart() : part;
    if (isContinued(part) && next <= file.text.length) {
      const kept = own.slice(0, -1).trimEnd();
      if (kept !== "" || parts.length === 0) parts.push(kept);
      continue;
    }
    yield { text: [...parts, own].join(" "), at: file.at(start, end) };
    [parts, start] = [[], next];
  }
}

export function withoutComment(line: string): string {
  const at = indexOutsideReferences(line.replaceAll("\\#", "  "), "#");
  return (at < 0 ? line : line.slice(0, at)).replaceAll("\\#", "#");
}

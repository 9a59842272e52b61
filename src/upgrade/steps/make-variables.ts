import { indexOutsideReferences } from "../../formats/make/conditions.js";
import { logicalLines, type MakeLine, withoutComment } from "../../formats/make/lines.js";
import type { Project } from "../../project/project.js";
import type { Place } from "../../tree/source-file.js";
import type { TextEdit } from "../step.js";
import { textAt } from "./edits.js";

const ASSIGNMENT = /^(\s*(?:(?:override|export|private)\s+)*(\w+)\s*)(:{1,3}=|[+?!]?=)([ \t]*)/;
const CONDITIONAL = /^\s*(?:ifn?eq|ifn?def|else|endif)\b/;

export interface MakeAssignment {
  /** The whole statement. */
  at: Place;
  /** As written, without its comment. */
  value: string;
  /** Gives it another value, and keeps its comment. */
  set(value: string): TextEdit;
}

/** The lines of the Makefile, and of the project's own files that it includes. */
function linesOf({ makefile, files }: Project): (MakeLine & { inRecipe: boolean })[] {
  const included = makefile?.includes.flatMap(({ path, upstream }) => (upstream ? [] : (files.get(path) ?? []))) ?? [];
  return [...new Set(makefile ? [makefile.file, ...included] : [])].flatMap((file) => {
    let inRule = false;
    return Array.from(logicalLines(file), ({ text: raw, at }) => {
      const text = withoutComment(raw);
      const inRecipe = inRule && raw.startsWith("\t");
      if (!inRecipe && text.trim() !== "" && !CONDITIONAL.test(text)) {
        inRule = !ASSIGNMENT.test(text) && indexOutsideReferences(text, ":") >= 0;
      }
      return { text, at, inRecipe };
    });
  });
}

/** Every assignment of a variable, under whatever condition. */
export function assignmentsOf(project: Project, variable: string): MakeAssignment[] {
  return linesOf(project).flatMap(({ at, inRecipe }) => {
    const written = textAt(at);
    const [head = "", lead = "", name, operator = "", gap = ""] = ASSIGNMENT.exec(written) ?? [];
    if (inRecipe || name !== variable) return [];
    const rest = written.slice(head.length);
    const comment = indexOutsideReferences(rest, "#");
    const value = (comment < 0 ? rest : rest.slice(0, comment)).trimEnd();
    const place = at.file.at(at.start + lead.length, at.start + head.length + value.length);
    // `!=` would run the value as a command.
    return { at, value, set: (text: string) => ({ at: place, text: operator.replace("!", ":") + gap + text }) };
  });
}

/** The lines that read a variable. */
export function usesOf(project: Project, variable: string): MakeLine[] {
  return linesOf(project).filter(({ text }) => text.includes(`$(${variable})`) || text.includes(`\${${variable}}`));
}

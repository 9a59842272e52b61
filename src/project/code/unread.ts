import type { SourceFile } from "../../tree/source-file.js";
import type { Project } from "../project.js";
import { shippedCode } from "./compiled.js";

export interface UnreadSource {
  file: SourceFile;
  /** A clause such as "it holds a NUL byte". */
  cause: string;
}

/** A comment would seem to run on to the end of such a file. */
const endsLinesInCr = (text: string): boolean =>
  text.includes("\r") && text.split(/\r(?![\r\n])/).length > text.split("\n").length;

function causeOf({ unread, decoded, text }: SourceFile): string | undefined {
  if (unread) return unread.detail;
  if (decoded.encoding === "binary") return "it holds a NUL byte";
  if (decoded.encoding === "utf-32") return "it is saved as UTF-32";
  return endsLinesInCr(text) ? "its lines end in a bare CR" : undefined;
}

/** The sources whose code cannot be read, so that nothing is known of them. */
export const unreadSources = (project: Project): UnreadSource[] =>
  shippedCode(project).flatMap(({ file }) => {
    const cause = causeOf(file);
    return cause === undefined ? [] : { file, cause };
  });

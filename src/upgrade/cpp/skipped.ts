import { unreadSources } from "../../project/code/unread.js";
import type { Project } from "../../project/project.js";
import { oncePer } from "../../support/once.js";
import type { Leftover } from "../step.js";

/** The sources that cannot be read as code, and so are not edited. */
export const skippedSources = oncePer((project: Project): Leftover[] =>
  unreadSources(project).map(({ file, cause }) => ({
    at: file.at(),
    message: `This file was not upgraded, as ${cause}.`,
    cure: "Save it as UTF-8 text with LF or CRLF line ends, split it if it is too large, and run `duckext upgrade` again.",
  })),
);

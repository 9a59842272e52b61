import { relative, sep } from "node:path";

/** A path as code hosts want it: from the current folder, with `/` between its parts. */
export const portablePath = (path: string): string => relative(".", path).split(sep).join("/") || ".";

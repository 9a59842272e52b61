import { relative } from "node:path";
import { withSlashes } from "../tree/paths.js";

/** A path as code hosts want it: from the current folder, with `/` between its parts. */
export const portablePath = (path: string): string => withSlashes(relative(".", path)) || ".";

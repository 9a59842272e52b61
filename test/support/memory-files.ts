import { Files } from "../../src/tree/files.js";
import { memoryTree } from "../../src/tree/listed.js";

/** The files of a project that exists only in memory, from `{ path: text }`. */
export const filesOf = (texts) =>
  new Files(memoryTree(Object.entries(texts).map(([path, content]) => ({ path, content }))), "");

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

import { readFileSync } from "node:fs";
import { writeAtomically } from "../support/atomic-write.js";
import { decodeText } from "../support/decode.js";
import { encodeText } from "../support/encode.js";

/** A file that `--update` has rewritten. */
export interface FileUpdate {
  path: string;
  before: string;
  after: string;
}

/** Changes a file's text, and keeps its encoding. */
export function rewriteText(path: string, change: (text: string) => string): FileUpdate {
  const decoded = decodeText(readFileSync(path));
  const after = change(decoded.text);
  writeAtomically(path, encodeText({ ...decoded, text: after }));
  return { path, before: decoded.text, after };
}

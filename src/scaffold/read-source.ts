import { existsSync, readFileSync, statSync } from "node:fs";
import { decodeText, ENCODING_NAMES } from "../support/decode.js";

/** Larger files are generated or vendored, not written by the author. */
const MAX_BYTES = 2 * 1024 * 1024;

function whyUnreadable(path: string): string | undefined {
  if (!existsSync(path)) return "it does not exist";
  const stats = statSync(path);
  if (!stats.isFile()) return "it is not a file";
  return stats.size > MAX_BYTES ? "it is too large to edit" : undefined;
}

/** For searching: the text in any encoding, or nothing. */
export function readSource(path: string): string {
  return whyUnreadable(path) ? "" : decodeText(readFileSync(path)).text;
}

/** For editing: the text with its byte-order mark, so that writing it back changes only what was edited. */
export function readEditable(path: string): { text: string } | { reason: string } {
  const reason = whyUnreadable(path);
  if (reason) return { reason };
  const bytes = readFileSync(path);
  const { encoding } = decodeText(bytes);
  if (encoding === "utf-8") return { text: bytes.toString("utf8") };
  return { reason: `it is saved as ${ENCODING_NAMES[encoding]}, not UTF-8` };
}

import { ENCODING_NAMES } from "../../support/decode.js";
import type { SourceFile } from "../../tree/source-file.js";
import type { Fault } from "../check.js";

type Cause = Omit<Fault, "rule">;

const UNREAD_HELP = {
  "too-large": "Check that this is the file you meant, and shorten it.",
  refused: "Make it a file that you can read.",
  link: "Put the file itself here, or name a descriptor with --descriptor.",
};

/** Why we have no text of a file. */
export function unreadCause(file: SourceFile): Cause | undefined {
  if (!file.unread) return undefined;
  return {
    at: file.at(),
    message: `The file was not checked: ${file.unread.detail}.`,
    help: UNREAD_HELP[file.unread.reason],
  };
}

/** Why `reader`, which takes UTF-8 alone, refuses a file. */
export function encodingCause(file: SourceFile, reader: string): Cause | undefined {
  const { encoding, invalidAt = 0 } = file.decoded;
  if (encoding === "utf-8") return undefined;
  const what = encoding === "binary" ? "holds binary data" : `is saved as ${ENCODING_NAMES[encoding]}`;
  return {
    at: file.at(invalidAt),
    message: `The file ${what}, and ${reader} reads only UTF-8 text.`,
    help: encoding === "binary" ? "Check that this is the file you meant." : "Save it as UTF-8.",
  };
}

/** Why `reader`, which ends lines at LF alone, refuses a file. */
export function lineEndCause(file: SourceFile, reader: string): Cause | undefined {
  const { text } = file;
  if (text.includes("\n") || !text.trimEnd().includes("\r")) return undefined;
  return {
    at: file.at(),
    message: `The file's lines end in a bare CR, so ${reader} reads it as one line.`,
    help: "Save it with LF line ends.",
  };
}

export const hasText = ({ unread, decoded }: SourceFile): boolean =>
  !unread && decoded.encoding !== "binary" && decoded.encoding !== "utf-32";

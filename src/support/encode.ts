import type { DecodedText } from "./decode.js";

/** The way back from `decodeText`. */
export function encodeText({ text, encoding, bom }: DecodedText): Buffer {
  if (encoding === "legacy") return Buffer.concat([Buffer.from(bom ? "\ufeff" : ""), Buffer.from(text, "latin1")]);
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding.startsWith("utf-16") ? "utf16le" : "utf8");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

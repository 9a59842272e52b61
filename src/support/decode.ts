export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32" | "legacy" | "binary";

export interface DecodedText {
  /** Without the byte-order mark. A legacy code page is read as Latin-1; `binary` and `utf-32` give no text. */
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** For `legacy`: the offset in `text` of the first byte that is not UTF-8. */
  invalidAt?: number;
}

const SNIFFED_BYTES = 64;

function utf16WithoutMark(bytes: Buffer): Encoding | undefined {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const looksLike = (high: number): boolean =>
    head.filter((byte, at) => at % 2 === high && byte === 0 && (head[at ^ 1] ?? 0) >= 9).length > head.length / 4;
  return looksLike(1) ? "utf-16le" : looksLike(0) ? "utf-16be" : undefined;
}

function fromUtf16(bytes: Buffer, encoding: Encoding): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (encoding === "utf-16be" ? units.swap16() : units).toString("utf16le");
}

/** The one place where bytes become text. It never throws: the caller decides which encodings its format allows. */
export function decodeText(input: Uint8Array): DecodedText {
  const all = Buffer.from(input.buffer, input.byteOffset, input.length);
  const startsWith = (...mark: number[]): boolean => mark.every((byte, at) => all[at] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) return { text: "", encoding: "utf-32", bom: true };
  const marked = startsWith(0xff, 0xfe) ? "utf-16le" : startsWith(0xfe, 0xff) ? "utf-16be" : undefined;
  if (marked) return { text: fromUtf16(all.subarray(2), marked), encoding: marked, bom: true };

  const bom = startsWith(0xef, 0xbb, 0xbf);
  const bytes = bom ? all.subarray(3) : all;
  if (bytes.includes(0)) {
    const encoding = utf16WithoutMark(bytes);
    return encoding ? { text: fromUtf16(bytes, encoding), encoding, bom } : { text: "", encoding: "binary", bom };
  }
  const text = bytes.toString("utf8");
  if (!text.includes("\ufffd")) return { text, encoding: "utf-8", bom };
  const again = Buffer.from(text);
  if (again.equals(bytes)) return { text, encoding: "utf-8", bom };
  const invalidAt = bytes.findIndex((byte, at) => byte !== again[at]);
  return { text: bytes.toString("latin1"), encoding: "legacy", bom, invalidAt: Math.max(invalidAt, 0) };
}

export const ENCODING_NAMES: Record<Encoding, string> = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16",
  "utf-32": "UTF-32",
  legacy: "a legacy code page such as Windows-1252",
  binary: "binary data",
};

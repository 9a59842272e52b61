import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";

export const ABI_TYPES = ["C_STRUCT", "C_STRUCT_UNSTABLE", "CPP"] as const;

/** What a binary tells DuckDB's loader about itself. */
export interface Stamp {
  /** One of `ABI_TYPES` in a sound file. DuckDB reads an empty one as `CPP`. */
  abiType: string;
  /** A C API version for `C_STRUCT`, and a DuckDB release otherwise. */
  duckdbVersion: string;
  extensionVersion: string;
  platform: string;
}

export interface Footer extends Stamp {
  /** The signature is not blank. Only DuckDB, which has the keys, can tell whether it is genuine. */
  signed: boolean;
}

const FIELD_BYTES = 32;
const FIELD_COUNT = 8;
const SIGNATURE_BYTES = 256;
const MAGIC = "4";

/** Opens a WebAssembly custom section around the rest, so that a stamped wasm module stays valid. */
const SECTION_HEADER = Buffer.from("\x00\x93\x04\x10duckdb_signature\x80\x04", "latin1");

export const FOOTER_BYTES = SECTION_HEADER.length + FIELD_COUNT * FIELD_BYTES + SIGNATURE_BYTES;

/** Fields are numbered from the signature backwards. */
const fieldOffset = (index: number, end: number): number => end - SIGNATURE_BYTES - (index + 1) * FIELD_BYTES;

function checkValue(label: string, value: string): void {
  const size = Buffer.byteLength(value);
  if (size > FIELD_BYTES) {
    throw new UserError(
      `The ${label} ${quote(value)} takes ${size} bytes, and the footer has room for ${FIELD_BYTES}.`,
      "Give a shorter one. A commit hash is usually cut to its first seven digits.",
    );
  }
  if (!/^[ -~]*$/.test(value)) {
    throw new UserError(
      `The ${label} ${quote(value)} holds a character that is not printable ASCII.`,
      "Write it with letters, digits and punctuation only.",
    );
  }
}

/** The bytes that turn a shared library into an unsigned extension when appended to it. */
export function encodeFooter(stamp: Stamp): Buffer {
  const footer = Buffer.alloc(FOOTER_BYTES);
  SECTION_HEADER.copy(footer);
  const fields = [
    ["magic value", MAGIC],
    ["platform", stamp.platform],
    ["DuckDB version", stamp.duckdbVersion],
    ["extension version", stamp.extensionVersion],
    ["ABI type", stamp.abiType],
  ] as const;
  for (const [index, [label, value]] of fields.entries()) {
    checkValue(label, value);
    footer.write(value, fieldOffset(index, FOOTER_BYTES), "ascii");
  }
  return footer;
}

/** The footer at the end of `file`, if it has one. Like DuckDB, this goes by the magic value alone. */
export function readFooter(file: Buffer): Footer | undefined {
  if (fieldOffset(FIELD_COUNT - 1, file.length) < 0) return undefined;
  const field = (index: number): string => {
    const start = fieldOffset(index, file.length);
    return file.toString("utf8", start, start + FIELD_BYTES).replace(/\0+$/, "");
  };
  if (field(0) !== MAGIC) return undefined;
  return {
    platform: field(1),
    duckdbVersion: field(2),
    extensionVersion: field(3),
    abiType: field(4),
    signed: file.subarray(-SIGNATURE_BYTES).some((byte) => byte !== 0),
  };
}

/** `file` without its footer, which it must have. */
export function withoutFooter(file: Buffer): Buffer {
  const hasHeader = file.subarray(-FOOTER_BYTES).subarray(0, SECTION_HEADER.length).equals(SECTION_HEADER);
  return file.subarray(0, file.length - FOOTER_BYTES + (hasHeader ? 0 : SECTION_HEADER.length));
}

/** A shared library with the footer appended. */
export function appendFooter(library: Uint8Array, stamp: Stamp): Buffer {
  return Buffer.concat([library, encodeFooter(stamp)]);
}

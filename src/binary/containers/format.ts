export type FormatName = "ELF" | "Mach-O" | "PE" | "WebAssembly";

export interface LibraryContents {
  /** In the words of DuckDB's platform names, where it has one. A universal binary has several. */
  machines: string[];
  /** `undefined` when the file is sound but keeps its symbols where we cannot read them. */
  exports: string[] | undefined;
  /** The shared libraries that must be there for it to load. */
  needs: string[];
  /** In ELF and Mach-O, the symbols that it cannot do without, and names no library for. */
  unbound?: string[];
  /** In ELF, the newest version of glibc that it asks for, such as `2.34`. */
  glibc?: string;
  /** In WebAssembly, whether the memory that it imports is shared between threads. */
  sharesMemory?: boolean;
  /** False for a program or an object file. */
  shared: boolean;
}

export interface Format {
  name: FormatName;
  recognizes(bytes: Buffer): boolean;
  /** Throws a `RangeError` when the headers point past the end of the file. */
  read(bytes: Buffer): LibraryContents;
}

const MAX_SYMBOL_BYTES = 1024;

export const startsWith = (bytes: Buffer, hex: string): boolean => bytes.toString("hex", 0, hex.length / 2) === hex;

/** As `subarray`, which would hide a cut-off file by giving less than was asked. */
export function region(bytes: Buffer, offset: number, length: number): Buffer {
  if (offset + length > bytes.length) throw new RangeError("past the end of the file");
  return bytes.subarray(offset, offset + length);
}

/** The entries of a table, each `size` bytes long. */
export function* records(bytes: Buffer, offset: number, count: number, size: number): Generator<Buffer> {
  const table = region(bytes, offset, count * size);
  for (let at = 0; at < table.length; at += size) yield table.subarray(at, at + size);
}

export const readUInt64 = (bytes: Buffer, offset: number): number => Number(bytes.readBigUInt64LE(offset));

export function symbolAt(strings: Buffer, offset: number): string {
  const rest = strings.subarray(offset, offset + MAX_SYMBOL_BYTES);
  const end = rest.indexOf(0);
  return rest.toString("utf8", 0, end < 0 ? rest.length : end);
}

export const machineName = (known: Record<number, string>, code: number): string =>
  known[code] ?? `machine 0x${code.toString(16)}`;

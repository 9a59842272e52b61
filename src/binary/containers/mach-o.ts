import {
  type Format,
  type LibraryContents,
  machineName,
  readUInt64,
  records,
  region,
  startsWith,
  symbolAt,
} from "./format.js";

const THIN_MAGIC = "cffaedfe";
const UNIVERSAL_MAGIC = "cafebabe";
/** A Java class has the same magic, followed by a version number that is larger than this. */
const MAX_SLICES = 20;
const MACHINES = { 16777223: "amd64", 16777228: "arm64" };
const MH_DYLIB = 6;
const MH_BUNDLE = 8;
const LC_SYMTAB = 0x2;
const LC_LOAD_DYLIB = 0xc;
const LC_SEGMENT_64 = 0x19;
/** `N_SECT | N_EXT`: defined here, and neither private nor a debugger's entry. */
const EXPORTED = 0x0f;
/** `N_UNDF | N_EXT` */
const IMPORTED = 0x01;
const N_WEAK_REF = 0x40;
/** How zig and Apple's linker number the library of a symbol that is looked up everywhere. */
const NO_LIBRARY = [0, 0xfe];
const HEADER_BYTES = 32;
const SLICE_BYTES = 20;
const SYMBOL_BYTES = 16;

function readSymbols(bytes: Buffer, command: Buffer): { exports: string[]; unbound: string[] } {
  const names = region(bytes, command.readUInt32LE(16), command.readUInt32LE(20));
  const nameOf = (symbol: Buffer): string => symbolAt(names, symbol.readUInt32LE(0)).replace(/^_/, "");
  const [exports, unbound]: [string[], string[]] = [[], []];
  for (const symbol of records(bytes, command.readUInt32LE(8), command.readUInt32LE(12), SYMBOL_BYTES)) {
    const [type, flags, library] = [symbol.readUInt8(4), symbol.readUInt8(6), symbol.readUInt8(7)];
    if (type === EXPORTED) exports.push(nameOf(symbol));
    if (type === IMPORTED && NO_LIBRARY.includes(library) && !(flags & N_WEAK_REF)) unbound.push(nameOf(symbol));
  }
  return { exports, unbound };
}

function readThin(bytes: Buffer): LibraryContents {
  let symbols: ReturnType<typeof readSymbols> | undefined;
  const needs: string[] = [];
  let commands = region(bytes, HEADER_BYTES, bytes.readUInt32LE(20));
  while (commands.length > 0) {
    const command = region(commands, 0, commands.readUInt32LE(4));
    const type = command.readUInt32LE(0);
    // Taking each segment proves that the file holds all that its headers promise.
    if (type === LC_SEGMENT_64) region(bytes, readUInt64(command, 40), readUInt64(command, 48));
    if (type === LC_SYMTAB) symbols ??= readSymbols(bytes, command);
    if (type === LC_LOAD_DYLIB) needs.push(symbolAt(command, command.readUInt32LE(8)));
    commands = commands.subarray(command.length);
  }
  const shared = [MH_DYLIB, MH_BUNDLE].includes(bytes.readUInt32LE(12));
  return { machines: [machineName(MACHINES, bytes.readUInt32LE(4))], shared, exports: undefined, needs, ...symbols };
}

/** A symbol counts as exported only when every machine's slice exports it. */
function readUniversal(bytes: Buffer): LibraryContents {
  const slices = [...records(bytes, 8, bytes.readUInt32BE(4), SLICE_BYTES)]
    .map((slice) => region(bytes, slice.readUInt32BE(8), slice.readUInt32BE(12)))
    .filter((slice) => startsWith(slice, THIN_MAGIC))
    .map(readThin);
  const exported = slices.map((slice) => new Set(slice.exports));
  return {
    machines: slices.flatMap((slice) => slice.machines),
    needs: [...new Set(slices.flatMap((slice) => slice.needs))],
    unbound: [...new Set(slices.flatMap((slice) => slice.unbound ?? []))],
    shared: slices.some((slice) => slice.shared),
    exports: slices[0]?.exports?.filter((symbol) => exported.every((symbols) => symbols.has(symbol))),
  };
}

const isUniversal = (bytes: Buffer): boolean =>
  startsWith(bytes, UNIVERSAL_MAGIC) && bytes.length >= 8 && bytes.readUInt32BE(4) <= MAX_SLICES;

export const machO: Format = {
  name: "Mach-O",
  recognizes: (bytes) => startsWith(bytes, THIN_MAGIC) || isUniversal(bytes),
  read: (bytes) => (isUniversal(bytes) ? readUniversal(bytes) : readThin(bytes)),
};

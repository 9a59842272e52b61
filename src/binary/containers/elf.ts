import { compareReleases } from "../../ecosystem/releases.js";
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

const MACHINES = { 3: "i686", 40: "arm", 62: "amd64", 183: "arm64", 243: "riscv" };
const ET_DYN = 3;
const DT_NEEDED = 1;
const SHT_DYNAMIC = 6;
const SHT_DYNSYM = 11;
const SHT_GNU_VERNEED = 0x6ffffffe;
const SHN_UNDEF = 0;
const STB_LOCAL = 0;
const STB_WEAK = 2;
const SEGMENT_BYTES = 56;
const SECTION_BYTES = 64;
const SYMBOL_BYTES = 24;
const DYNAMIC_BYTES = 16;
const MAX_VERSIONS = 200;
const UNREAD = { exports: undefined, needs: [] };

/** The names of the symbol versions that the file asks its libraries for. Each entry tells how far off the next is. */
function neededVersions(table: Buffer, names: Buffer): string[] {
  const versions: string[] = [];
  const chain = (first: number, nextField: number): number[] => {
    const entries = [first];
    for (let at = first; table.readUInt32LE(at + nextField) > 0 && entries.length < MAX_VERSIONS; entries.push(at))
      at += table.readUInt32LE(at + nextField);
    return entries;
  };
  for (const library of chain(0, 12)) {
    for (const version of chain(library + table.readUInt32LE(library + 8), 12))
      versions.push(symbolAt(names, table.readUInt32LE(version + 8)));
  }
  return versions;
}

function newestGlibc(versions: readonly string[]): string | undefined {
  // Packed relocations came with 2.36, under a name with no number.
  const numbers = versions.map((name) =>
    name === "GLIBC_ABI_DT_RELR" ? "2.36" : /^GLIBC_(\d[\d.]*)$/.exec(name)?.[1],
  );
  return numbers
    .filter((number) => number !== undefined)
    .sort(compareReleases)
    .at(-1);
}

function readLinks(bytes: Buffer): Pick<LibraryContents, "exports" | "needs" | "unbound" | "glibc"> {
  // Taking each segment proves that the file holds all that its headers promise.
  for (const segment of records(bytes, readUInt64(bytes, 32), bytes.readUInt16LE(56), SEGMENT_BYTES)) {
    region(bytes, readUInt64(segment, 8), readUInt64(segment, 32));
  }
  const sections = [...records(bytes, readUInt64(bytes, 40), bytes.readUInt16LE(60), SECTION_BYTES)];
  const contents = (section: Buffer): Buffer => region(bytes, readUInt64(section, 24), readUInt64(section, 32));
  const symbolSection = sections.find((section) => section.readUInt32LE(4) === SHT_DYNSYM);
  const nameSection = symbolSection && sections[symbolSection.readUInt32LE(40)];
  if (!symbolSection || !nameSection) return UNREAD;

  const [symbols, names] = [contents(symbolSection), contents(nameSection)];
  const [exports, unbound]: [string[], string[]] = [[], []];
  for (const symbol of records(symbols, 0, Math.floor(symbols.length / SYMBOL_BYTES), SYMBOL_BYTES)) {
    const [isDefined, binding] = [symbol.readUInt16LE(6) !== SHN_UNDEF, symbol.readUInt8(4) >> 4];
    if (binding === STB_LOCAL || (!isDefined && binding === STB_WEAK)) continue;
    (isDefined ? exports : unbound).push(symbolAt(names, symbol.readUInt32LE(0)));
  }
  const dynamicSection = sections.find((section) => section.readUInt32LE(4) === SHT_DYNAMIC);
  const dynamic = dynamicSection ? contents(dynamicSection) : Buffer.alloc(0);
  const needs = [...records(dynamic, 0, Math.floor(dynamic.length / DYNAMIC_BYTES), DYNAMIC_BYTES)]
    .filter((entry) => readUInt64(entry, 0) === DT_NEEDED)
    .map((entry) => symbolAt(names, readUInt64(entry, 8)));
  const versionSection = sections.find((section) => section.readUInt32LE(4) === SHT_GNU_VERNEED);
  const glibc = versionSection && newestGlibc(neededVersions(contents(versionSection), names));
  return { exports, needs, unbound, glibc };
}

export const elf: Format = {
  name: "ELF",
  recognizes: (bytes) => startsWith(bytes, "7f454c46"),
  read(bytes) {
    const [is64Bit, isLittleEndian] = [bytes.readUInt8(4) === 2, bytes.readUInt8(5) === 1];
    const word = (offset: number): number => (isLittleEndian ? bytes.readUInt16LE(offset) : bytes.readUInt16BE(offset));
    return {
      machines: [machineName(MACHINES, word(18))],
      shared: word(16) === ET_DYN,
      // Every platform of the registry is 64-bit and little-endian.
      ...(is64Bit && isLittleEndian ? readLinks(bytes) : UNREAD),
    };
  },
};

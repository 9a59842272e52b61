import { Format as Pe } from "pe-library";
import { type Format, machineName, records, region, startsWith, symbolAt } from "./format.js";

const MACHINES = { 332: "i686", 34404: "amd64", 43620: "arm64" };
const IMAGE_FILE_DLL = 0x2000;
const IMPORT_BYTES = 20;

/** pe-library reads the headers. It has no reader for the export and import tables. */
export const pe: Format = {
  name: "PE",
  recognizes: (bytes) => startsWith(bytes, "4d5a"),
  read(bytes) {
    // The library wants a buffer that ends where the file does.
    const image = new Uint8Array(bytes).buffer;
    const dosHeader = Pe.getImageDosHeader(image);
    const headers = Pe.getImageNtHeadersByDosHeader(image, dosHeader);
    const sections = [...Pe.getImageSectionHeadersByNtHeaders(image, dosHeader, headers)].map((section) => ({
      address: section.virtualAddress,
      data: region(bytes, section.pointerToRawData, section.sizeOfRawData),
    }));
    const from = (address: number): Buffer => {
      const section = sections.findLast((candidate) => candidate.address <= address);
      if (!section) throw new RangeError("in no section");
      return section.data.subarray(address - section.address);
    };

    const exports: string[] = [];
    const { virtualAddress } = headers.optionalHeaderDataDirectory.get(Pe.ImageDirectoryEntry.Export);
    const count = virtualAddress === 0 ? 0 : from(virtualAddress).readUInt32LE(24);
    if (count > 0) {
      const namePointers = from(from(virtualAddress).readUInt32LE(32));
      for (const pointer of records(namePointers, 0, count, 4)) exports.push(symbolAt(from(pointer.readUInt32LE()), 0));
    }
    const needs: string[] = [];
    const imports = headers.optionalHeaderDataDirectory.get(Pe.ImageDirectoryEntry.Import).virtualAddress;
    // An entry with no name ends the table.
    for (let entry = imports; entry !== 0 && from(entry).readUInt32LE(12) !== 0; entry += IMPORT_BYTES)
      needs.push(symbolAt(from(from(entry).readUInt32LE(12)), 0));
    const { machine, characteristics } = headers.fileHeader;
    const shared = headers.isValid() && (characteristics & IMAGE_FILE_DLL) !== 0;
    return { machines: [machineName(MACHINES, machine)], shared, exports, needs };
  },
};

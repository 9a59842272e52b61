import { elf } from "./containers/elf.js";
import type { FormatName, LibraryContents } from "./containers/format.js";
import { machO } from "./containers/mach-o.js";
import { pe } from "./containers/pe.js";
import { wasm } from "./containers/wasm.js";

export interface SharedLibrary extends Omit<LibraryContents, "shared"> {
  kind: "shared";
  format: FormatName;
}

export type Library =
  | SharedLibrary
  | { kind: "cut-off"; format: FormatName }
  /** `format` is set for a program or an object file. */
  | { kind: "foreign"; format?: FormatName };

/** What the bytes before the footer are. They are only read, never loaded. */
export function readLibrary(bytes: Buffer): Library {
  const format = [elf, machO, pe, wasm].find((candidate) => candidate.recognizes(bytes));
  if (!format) return { kind: "foreign" };
  try {
    const { shared, ...contents } = format.read(bytes);
    return shared ? { kind: "shared", format: format.name, ...contents } : { kind: "foreign", format: format.name };
  } catch (error) {
    if (error instanceof RangeError) return { kind: "cut-off", format: format.name };
    throw error;
  }
}

import { errorMessage } from "../../support/errors.js";
import { type Format, startsWith } from "./format.js";
import { WasmReader } from "./wasm-reader.js";

/** Node has this, but only the DOM's type declarations say so. */
declare const WebAssembly: {
  Module: { new (bytes: Uint8Array): object; exports(module: object): { name: string }[] };
};

const ENDS_EARLY = /past end|fell off end|reached end|expected \d+ bytes?|out of bounds/i;

/** Compiling a module runs none of its code. */
function readExports(bytes: Buffer): string[] | undefined {
  try {
    return WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map(({ name }) => name);
  } catch (error) {
    if (ENDS_EARLY.test(errorMessage(error))) throw new RangeError(errorMessage(error));
    // The module may use a feature that is newer than this Node.
    return undefined;
  }
}

const IMPORT_SECTION = 2;
const [FUNCTION, TABLE, MEMORY] = [0, 1, 2];
const [HAS_MAXIMUM, SHARED] = [1, 2];

/** Node tells what a module imports, but not a memory's flags. `undefined` when it imports no memory. */
function importsSharedMemory(bytes: Buffer): boolean | undefined {
  const reader = new WasmReader(bytes, 8);
  while (!reader.isAtEnd && reader.number() !== IMPORT_SECTION) reader.sized();
  const imports = new WasmReader(reader.sized());
  for (let left = imports.number(); left > 0 && !imports.isAtEnd; left--) {
    const [, , kind] = [imports.sized(), imports.sized(), imports.number()];
    const first = imports.number();
    if (kind === MEMORY) return (first & SHARED) !== 0;
    if (kind === FUNCTION) continue;
    const second = imports.number();
    if (kind !== TABLE) continue;
    imports.number();
    if (second & HAS_MAXIMUM) imports.number();
  }
  return undefined;
}

export const wasm: Format = {
  name: "WebAssembly",
  recognizes: (bytes) => startsWith(bytes, "0061736d"),
  read(bytes) {
    const exports = readExports(bytes);
    const sharesMemory = exports && importsSharedMemory(bytes);
    return { machines: ["wasm32"], shared: true, exports, needs: [], sharesMemory };
  },
};

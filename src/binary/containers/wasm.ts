import { errorMessage } from "../../support/errors.js";
import { type Format, startsWith } from "./format.js";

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

export const wasm: Format = {
  name: "WebAssembly",
  recognizes: (bytes) => startsWith(bytes, "0061736d"),
  read: (bytes) => ({ machines: ["wasm32"], shared: true, exports: readExports(bytes), needs: [] }),
};

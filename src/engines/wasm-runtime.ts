import { existsSync, renameSync } from "node:fs";
import type { WasmRuntime } from "./wasm-api.js";

const NULL_IF_NOT_EXISTS = 1 << 7;

/** The files of DuckDB-Wasm under Node, less two faults that a sound test would meet. */
export const mendedRuntime = (runtime: WasmRuntime): WasmRuntime => ({
  ...runtime,

  // It would answer that no file exists, so that none opens read-only.
  openFile(memory, fileId, flags) {
    const exists = existsSync(runtime.resolveFileInfo(memory, fileId)?.dataUrl ?? "");
    return runtime.openFile(memory, fileId, exists ? flags & ~NULL_IF_NOT_EXISTS : flags);
  },

  // It would do nothing, so that a COPY over a file left the old one.
  moveFile({ HEAPU8 }, from, fromSize, to, toSize) {
    const pathAt = (start: number, size: number): Buffer => Buffer.from(HEAPU8.subarray(start, start + size));
    renameSync(pathAt(from, fromSize), pathAt(to, toSize));
    return true;
  },
});

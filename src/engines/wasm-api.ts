// The part of @duckdb/duckdb-wasm that the driver uses. The package lives in the cache, so its own types are out of reach.

/** A table of Apache Arrow. */
export interface ArrowTable {
  schema: { fields: { name: string; type: object }[] };
  numRows: number;
  getChildAt(column: number): Iterable<unknown>;
}

export interface WasmConnection {
  query(sql: string): ArrowTable;
  close(): void;
}

export interface Bindings {
  instantiate(): Promise<unknown>;
  reset(): void;
  open(config: { path: string; accessMode: number; allowUnsignedExtensions: boolean }): void;
  connect(): WasmConnection;
}

export interface WasmMemory {
  HEAPU8: Uint8Array;
}

/** Paths are given as an offset into the memory and a size. */
export interface WasmRuntime {
  resolveFileInfo(memory: WasmMemory, fileId: number): { dataUrl: string | null } | null;
  openFile(memory: WasmMemory, fileId: number, flags: number): number;
  moveFile(memory: WasmMemory, from: number, fromSize: number, to: number, toSize: number): boolean;
}

export interface WasmApi {
  createDuckDB(bundles: { eh: { mainModule: string } }, logger: object, runtime: WasmRuntime): Promise<Bindings>;
  VoidLogger: new () => object;
  NODE_RUNTIME: WasmRuntime;
  DuckDBAccessMode: { READ_ONLY: number; READ_WRITE: number };
}

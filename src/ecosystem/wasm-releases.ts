export interface WasmRelease {
  /** Of npm's `@duckdb/duckdb-wasm`. */
  version: string;
  /** The release that it holds. */
  duckdb: string;
}

/** The newest DuckDB-Wasm of each line that has one, newest first. */
export const WASM_RELEASES: readonly WasmRelease[] = [
  { version: "1.33.1-dev65.0", duckdb: "v1.5.6" },
  { version: "1.32.0", duckdb: "v1.4.3" },
];

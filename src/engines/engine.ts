/** One DuckDB release, installed in the cache. All paths are absolute. */
export interface Engine {
  /** Such as `v1.5.6`. */
  release: string;
  source: "npm" | "python" | "wasm";
  /** The folder that npm or pip installed into. */
  dir: string;
  /** The file that holds DuckDB: `libduckdb` from npm, the `_duckdb` module from Python, or a `.wasm` module. */
  library: string;
  /** The Node.js or Python that can load it. */
  interpreter: string;
}

export type Log = (message: string) => void;

/** The SHA-256 of DuckDB's two C headers, at the release that brought each stable C API. */
export const C_HEADER_HASHES: Readonly<Record<string, Record<"duckdb.h" | "duckdb_extension.h", string>>> = {
  "v1.2.0": {
    "duckdb.h": "03a1ce79b300c35f13d531918b787461c54f4b7b48e4350439b4d08b676a4d08",
    "duckdb_extension.h": "a68c40dd6f7e299d003f10d10b6e7357057bba1fb68cdcbb8ae371528bb4131e",
  },
  "v1.5.6": {
    "duckdb.h": "e85f70155b5948c8575e59f66e60d43575cec8b252293534c9e8598eb313a293",
    "duckdb_extension.h": "dfbb388b8815df5f279561694274d95119ac1eaf7be2881926dfaf606471fa9e",
  },
};

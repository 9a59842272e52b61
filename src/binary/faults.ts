// This file imports nothing, so that `validate` can know of binaries without loading their readers.

export const BINARY_FAULTS = {
  "foreign-file": "error",
  "cut-off": "error",
  "missing-footer": "error",
  "stamped-twice": "warning",
  "unknown-abi": "error",
  "refused-version": "error",
  "other-release": "note",
  "unknown-platform": "error",
  "wrong-machine": "error",
  "missing-entry": "error",
  "needs-library": "warning",
  "wrong-suffix": "error",
} as const;

export type BinaryFault = keyof typeof BINARY_FAULTS;

export const isExtensionFileName = (path: string): boolean => /\.duckdb_extension(?:\.wasm)?(?:\.gz)?$/.test(path);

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
  "new-glibc": "warning",
  "unshared-memory": "error",
  "wrong-suffix": "error",
} as const;

export type BinaryFault = keyof typeof BINARY_FAULTS;

export interface BinaryProblem {
  fault: BinaryFault;
  message: string;
  help: string;
  /** It comes from the machine that built the file, so the registry's build of the same code will not have it. */
  ofBuildMachine?: true;
}

export const isExtensionFileName = (path: string): boolean => /\.duckdb_extension(?:\.wasm)?(?:\.gz)?$/.test(path);

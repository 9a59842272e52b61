import { BINARY_FAULTS, type BinaryFault } from "../../binary/faults.js";
import { defineCheck, described, type Rule } from "../check.js";

const IMPACTS = { error: "blocker", warning: "fragile", note: "advice" } as const;
const BUILT = "what `duckext build` writes";

const TEXTS: Record<BinaryFault, [summary: string, bad: string, good?: string]> = {
  "foreign-file": ["The file is not a shared library.", "an error page saved as my_ext.duckdb_extension"],
  "cut-off": ["The library is shorter than its headers say.", "the first kilobyte of an extension"],
  "missing-footer": ["The library has no DuckDB footer.", "a library renamed to my_ext.duckdb_extension"],
  "stamped-twice": ["The file ends in more than one footer.", "a footer appended to a packaged extension"],
  "unknown-abi": [
    "The footer's ABI type is not one that DuckDB knows.",
    "the ABI type `RUST`",
    "the ABI type `C_STRUCT`",
  ],
  "refused-version": [
    "DuckDB refuses the version in the footer.",
    "`C_STRUCT` with the version v2.0.0",
    "`C_STRUCT` with the version v1.2.0",
  ],
  "other-release": [
    "The file loads only into a release that the registry does not build for.",
    "`C_STRUCT_UNSTABLE` with the version v1.3.2",
    "`C_STRUCT` with the version v1.2.0",
  ],
  "unknown-platform": ["The footer's platform is not one that DuckDB is released for.", "the platform `linux_x64`"],
  "wrong-machine": [
    "The library was compiled for another platform than the footer says.",
    "a native library with the platform `wasm_eh`",
  ],
  "missing-entry": [
    "The library does not export the symbol that DuckDB derives from the file's name.",
    "my_ext.duckdb_extension renamed to other.duckdb_extension",
  ],
  "needs-library": [
    "The file needs a shared library that users may lack.",
    "an extension linked to libcrypto.so",
    "the same linked to libcrypto.a",
  ],
  "new-glibc": [
    "The file needs a newer glibc than the 2.28 that DuckDB runs on.",
    "an extension that calls `arc4random`",
    "the registry's build of one that calls `getrandom`",
  ],
  "unshared-memory": [
    "A file for `wasm_threads` imports a memory that is not shared.",
    "a module that was linked without `-pthread`",
    "the same linked with `-pthread`",
  ],
  "wrong-suffix": ["DuckDB loads only a file whose name ends in `.duckdb_extension`.", "an extension named my_ext.so"],
};

export const builtExtension = defineCheck({
  needs: ["binary"],
  rules: Object.fromEntries(
    Object.entries(TEXTS).map(([fault, [summary, bad, good = BUILT]]): [string, Rule] => [
      `binary/${fault}`,
      { impact: IMPACTS[BINARY_FAULTS[fault as BinaryFault]], summary, example: described(bad, good) },
    ]),
  ),
  run: ({ binary }) =>
    binary.problems.map(({ fault, ...texts }) => ({ rule: `binary/${fault}`, at: binary.file.at(), ...texts })),
});

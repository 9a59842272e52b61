import { PINNED, projectDir, projectFiles } from "../../support/fixtures.js";

const SECOND_API_MAKEFILE = projectFiles("c").Makefile.replace("v1.2.0", "v2.0.0").replace("API = 0", "API = 1");

const WITH_WASM = {
  "description.yml": ["wasm_mvp;wasm_eh;wasm_threads", "osx_amd64;windows_amd64_mingw"],
  ".github/workflows/ci.yml": null,
};

export default {
  "abi/unknown-release": (isBad) => [projectDir("c"), { duckdb: isBad ? "v3.0.0" : "v2.0.0" }],
  "abi/test-version": (isBad) =>
    projectDir("c", {
      Makefile: `${isBad ? "" : "DUCKDB_TEST_VERSION = 2.0.0\n"}CAPI_VERSION = 2\n${SECOND_API_MAKEFILE}`,
      "src/my_ext.c": ["duckdb_extension.h", "duckdb_extension_v2.h"],
    }),
  "source/not-read": (isBad) => projectDir("cpp", { "src/table.hpp": `// A table.${isBad ? "\0" : ""}\n` }),
  "abi/older-line": (isBad) =>
    projectDir("c", {
      Makefile: ["v1.2.0", "v1.5.6"],
      "description.yml": [PINNED, `${PINNED}\n  ${isBad ? "andium" : "variegata"}: ${PINNED}`],
    }),
  "abi/capi-version": (isBad) =>
    projectDir("c", { ...WITH_WASM, Makefile: ["USE_UNSTABLE", `${isBad ? "CAPI_VERSION = 2\n" : ""}USE_UNSTABLE`] }),
};

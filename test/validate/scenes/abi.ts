import { PINNED, projectDir } from "../../support/fixtures.js";

const WITH_WASM = {
  "description.yml": ["wasm_mvp;wasm_eh;wasm_threads", "osx_amd64;windows_amd64_mingw"],
  ".github/workflows/ci.yml": null,
};

export default {
  "abi/older-line": (isBad) =>
    projectDir("c", {
      Makefile: ["v1.2.0", "v1.5.6"],
      "description.yml": [PINNED, `${PINNED}\n  ${isBad ? "andium" : "variegata"}: ${PINNED}`],
    }),
  "abi/capi-version": (isBad) =>
    projectDir("c", { ...WITH_WASM, Makefile: ["USE_UNSTABLE", `${isBad ? "CAPI_VERSION = 2\n" : ""}USE_UNSTABLE`] }),
};

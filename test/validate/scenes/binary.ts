import { join } from "node:path";
import { appendFooter, encodeFooter } from "../../../src/binary/footer.js";
import { hostPlatform } from "../../../src/binary/platform.js";
import { tempDir } from "../../support/files.js";
import { compileForGlibc, compileLibrary, compileNeeding, wasmSideModule } from "../../support/libraries.js";
import { needs } from "../../support/tools.js";

const STAMP = { platform: hostPlatform(), abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "0.1.0" };
const SOURCE = "int my_ext_init_c_api(void) { return 1; }";
let library;

const stamped = (changes) => appendFooter(library, { ...STAMP, ...changes });

const scene =
  (spoil, name = "my_ext.duckdb_extension") =>
  (isBad, context) => {
    needs(context, "cc");
    library ??= compileLibrary(SOURCE);
    const file = isBad ? name : "my_ext.duckdb_extension";
    return join(tempDir({ [file]: isBad ? spoil() : stamped() }), file);
  };

export default {
  "binary/foreign-file": scene(() => "<html>Not found</html>"),
  "binary/cut-off": scene(() => stamped().subarray(0, 1024)),
  "binary/missing-footer": scene(() => library),
  "binary/stamped-twice": scene(() => Buffer.concat([stamped(), encodeFooter(STAMP)])),
  "binary/unknown-abi": scene(() => stamped({ abiType: "RUST" })),
  "binary/refused-version": scene(() => stamped({ duckdbVersion: "v2.0.0" })),
  "binary/other-release": scene(() => stamped({ abiType: "C_STRUCT_UNSTABLE", duckdbVersion: "v1.3.2" })),
  "binary/unknown-platform": scene(() => stamped({ platform: "linux_x64" })),
  "binary/wrong-machine": scene(() => stamped({ platform: "wasm_eh" })),
  "binary/missing-entry": scene(stamped, "other.duckdb_extension"),
  "binary/needs-library": scene(() => appendFooter(compileNeeding("libcrypto.so.3", SOURCE), STAMP)),
  "binary/new-glibc": scene(() => appendFooter(compileForGlibc("2.36", "arc4random"), STAMP)),
  "binary/unshared-memory": scene(() => appendFooter(wasmSideModule(), { ...STAMP, platform: "wasm_threads" })),
  "binary/wrong-suffix": scene(stamped, "my_ext.so"),
};

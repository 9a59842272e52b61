import { DESCRIPTOR, projectDir, projectFiles } from "../../support/fixtures.js";

const appended = (flavour, path, text) => ({ [path]: `${projectFiles(flavour)[path] ?? ""}${text}\n` });
const WITH_WASM = { "description.yml": ["wasm_mvp;wasm_eh;", "wasm_mvp;"] };

export default {
  "portability/long-literal"(isBad) {
    const half = "x".repeat(10_000);
    return projectDir("c", appended("c", "src/my_ext.c", `const char *page = "${half}${isBad ? "" : '" "'}${half}";`));
  },

  "portability/osx-arch": (isBad) =>
    projectDir("c", {
      "description.yml": DESCRIPTOR.replace("  license", "  opt_in_platforms: osx_amd64\n$&"),
      ...(isBad && { "CMakeLists.txt": ['set(CMAKE_OSX_ARCHITECTURES "$ENV{OSX_BUILD_ARCH}")', ""] }),
    }),

  "portability/linked-libs": (isBad) =>
    projectDir("cpp", {
      ...WITH_WASM,
      ...appended("cpp", "src/my_ext.cpp", "#include <zlib.h>"),
      ...appended("cpp", "CMakeLists.txt", "target_link_libraries(my_ext_loadable_extension ZLIB::ZLIB)"),
      "extension_config.cmake": ["})", isBad ? "})" : '} LINKED_LIBS "../../lib/libz.a")'],
    }),

  "portability/rust-version": (isBad) => [
    projectDir("rust", {
      ...WITH_WASM,
      "Cargo.toml": `${projectFiles("rust")["Cargo.toml"].replace("edition", `rust-version = "1.8${isBad ? 8 : 6}"\n$&`)}
[[example]]\nname = "my_ext"\npath = "src/lib.rs"\ncrate-type = ["staticlib"]\n`,
    }),
    { duckdb: "v1.5.6" },
  ],

  "cmake/too-long": (isBad) =>
    projectDir(
      "c",
      appended("c", isBad ? "CMakeLists.txt" : "src/names.h", `add_definitions(${"-DA ".repeat(20_000)})`),
    ),

  "portability/file-name": (isBad) => projectDir("c", { [`src/${isBad ? "aux" : "helpers"}.c`]: "" }),
};

import { C_HEADER_HASHES } from "../../ecosystem/c-header-hashes.js";
import { PORTABLE_C_API, releaseParts } from "../../ecosystem/releases.js";
import { CI_TOOLS, NO_COLLATIONS_IN_C_API, type Template } from "./definition.js";

const [major, minor, patch] = releaseParts(PORTABLE_C_API);

export const C: Template = {
  id: "c",
  summary: "C on the stable C API: builds in seconds, and serves every release",
  language: "C",
  build: "cmake",
  toolchains: ["python3"],
  submodules: [CI_TOOLS],
  sourceExtension: "c",
  refusedKinds: { collation: NO_COLLATIONS_IN_C_API },
  cApiMake: { language_makefile: "c_cpp.Makefile", language_clean: "clean_cmake" },
  registrations: ({ stem }) => [
    { file: "CMakeLists.txt", marker: "duckext:sources", line: `src/${stem}.c` },
    { file: "src/extension.h", marker: "duckext:declarations", line: `bool register_${stem}(const Loader *loader);` },
    { file: "src/extension.c", marker: "duckext:register", line: `loaded = loaded && register_${stem}(&loader);` },
  ],
  variables: (_project, templates) => ({
    c_api_major: `${major}`,
    c_api_minor: `${minor}`,
    c_api_patch: `${patch}`,
    header_hashes: Object.entries(C_HEADER_HASHES[PORTABLE_C_API] ?? {})
      .map(([header, hash]) => `set(SHA256_${header} ${hash})`)
      .join("\n"),
    macos_architecture: templates.renderPart("c/parts/macos-architecture.cmake", {}),
  }),
};

import { PORTABLE_C_API, releaseParts } from "../../ecosystem/releases.js";
import { CI_TOOLS, NO_COLLATIONS_IN_C_API, type Template } from "./definition.js";

const [major, minor, patch] = releaseParts(PORTABLE_C_API);

export const C: Template = {
  id: "c",
  summary: "C on the stable C API: builds in seconds, and one binary for every DuckDB release",
  language: "C",
  build: "cmake",
  toolchains: ["python3"],
  submodules: [CI_TOOLS],
  sourceExtension: "c",
  refusedKinds: { collation: NO_COLLATIONS_IN_C_API },
  buildCommand: "make configure release test",
  cApiMake: { language_makefile: "c_cpp.Makefile", language_clean: "clean_cmake" },
  registrations: ({ stem }) => [
    { file: "CMakeLists.txt", marker: "duckext:sources", line: `src/${stem}.c` },
    { file: "src/extension.h", marker: "duckext:declarations", line: `bool register_${stem}(const Loader *loader);` },
    { file: "src/extension.c", marker: "duckext:register", line: `loaded = loaded && register_${stem}(&loader);` },
  ],
  variables: () => ({ c_api_major: `${major}`, c_api_minor: `${minor}`, c_api_patch: `${patch}` }),
};

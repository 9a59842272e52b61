import { tempDir } from "./files.js";

/** It includes no header of DuckDB's, as each takes seconds to compile. */
const ENTRY = `namespace duckdb { struct DuckDB { static const char *LibraryVersion(); }; }
#ifdef _WIN32
#define EXPORT extern "C" __declspec(dllexport)
#else
#define EXPORT extern "C" __attribute__((visibility("default")))
#endif
int Work();
EXPORT void probe_duckdb_cpp_init(void *) { duckdb::DuckDB::LibraryVersion(); Work(); }
`;

/** A C++ extension with the two targets of DuckDB's own template. Its entry point calls Work() of `work.cpp`. */
export const smallCpp = ({ cmake = "", config = "", ...files } = {}) =>
  tempDir({
    Makefile: `PROJ_DIR := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
EXT_NAME=probe
EXT_CONFIG=\${PROJ_DIR}extension_config.cmake
include extension-ci-tools/makefiles/duckdb_extension.Makefile\n`,
    "extension_config.cmake": `duckdb_extension_load(probe SOURCE_DIR \${CMAKE_CURRENT_LIST_DIR})
if(COMMAND duckdb_extension_statically_link)
  duckdb_extension_statically_link(probe)
endif()
${config}\n`,
    "CMakeLists.txt": `build_static_extension(probe entry.cpp work.cpp)
build_loadable_extension(probe " " entry.cpp work.cpp)
${cmake}\n`,
    "entry.cpp": ENTRY,
    "work.cpp": "int Work() { return 1; }\n",
    ...files,
  });

cmake_minimum_required(VERSION 3.15...3.31)

{{macos_architecture}}

project({{name}} LANGUAGES C)

# The Makefile passes these. The defaults let CMake build the library by itself.
set(EXTENSION_NAME {{name}} CACHE STRING "Names the library and its entry point")
set(TARGET_DUCKDB_VERSION_MAJOR {{c_api_major}} CACHE STRING "Major version of the C API")
set(TARGET_DUCKDB_VERSION_MINOR {{c_api_minor}} CACHE STRING "Minor version of the C API")
set(TARGET_DUCKDB_VERSION_PATCH {{c_api_patch}} CACHE STRING "Patch version of the C API")
option(DUCKDB_WASM_EXTENSION "Build the archive that emcc links into a side module" OFF)

include(cmake/duckdb_headers.cmake)
find_duckdb_headers(DUCKDB_INCLUDE_DIR)

set(EXTENSION_SOURCES
  src/extension.c
  # duckext:sources (`duckext add` lists each new file above this line)
)

if(DUCKDB_WASM_EXTENSION)
  add_library(extension STATIC ${EXTENSION_SOURCES})
else()
  add_library(extension SHARED ${EXTENSION_SOURCES})
endif()

set_target_properties(extension PROPERTIES
  OUTPUT_NAME ${EXTENSION_NAME}
  C_STANDARD 11
  C_STANDARD_REQUIRED ON
  C_EXTENSIONS OFF
  # Only the entry point is exported, so that two extensions cannot clash.
  C_VISIBILITY_PRESET hidden
  # The Makefile looks here. The expression keeps Visual Studio from adding a folder.
  RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>"
)

target_include_directories(extension SYSTEM PRIVATE "${DUCKDB_INCLUDE_DIR}")
target_compile_definitions(extension PRIVATE
  DUCKDB_EXTENSION_NAME=${EXTENSION_NAME}
  DUCKDB_EXTENSION_API_VERSION_MAJOR=${TARGET_DUCKDB_VERSION_MAJOR}
  DUCKDB_EXTENSION_API_VERSION_MINOR=${TARGET_DUCKDB_VERSION_MINOR}
  DUCKDB_EXTENSION_API_VERSION_PATCH=${TARGET_DUCKDB_VERSION_PATCH}
)

if(MSVC)
  target_compile_options(extension PRIVATE /W3 /utf-8 /experimental:c11atomics)
else()
  target_compile_options(extension PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow)
endif()

# DuckDB's own build includes this file, through extension_config.cmake. Build with `make`.
cmake_minimum_required(VERSION 3.15...3.31)
project({{name}})

set(EXTENSION_SOURCES
  src/extension.cpp
  # duckext:sources (`duckext add` lists each new file above this line)
)

# Compiles the sources once, for both the static archive and the loadable file.
build_extension_library({{name}} ${EXTENSION_SOURCES})

# To use a library from vcpkg.json, call find_package, then target_link_libraries
# for both {{name}}_extension and {{name}}_loadable_extension.

install(
  TARGETS {{name}}_extension
  EXPORT "${DUCKDB_EXPORT_SET}"
  ARCHIVE DESTINATION "${INSTALL_LIB_DIR}"
)

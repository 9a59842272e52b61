# The Cargo build does not read this file. It names the extension and its tests to DuckDB's CMake build.
duckdb_extension_load({{name}}
    SOURCE_DIR ${CMAKE_CURRENT_LIST_DIR}
    DONT_BUILD
    LOAD_TESTS
)

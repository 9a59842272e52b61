if(NOT COMMAND duckdb_extension_statically_link)
  message(FATAL_ERROR "{{name}} needs the sources of DuckDB 2.0 or later. Run `git -C duckdb checkout {{duckdb_version}}`.")
endif()

# Tells DuckDB's build where this extension is.
duckdb_extension_load({{name}} SOURCE_DIR ${CMAKE_CURRENT_LIST_DIR})

# Puts it into the shell and the test runner that the build makes, so that they need no LOAD.
duckdb_extension_statically_link({{name}})

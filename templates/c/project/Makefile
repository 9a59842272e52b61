# The registry builds the extension through these targets.

PROJ_DIR := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
EXTENSION_NAME = {{name}}

# This is a version of the stable C API, not of DuckDB: the binary loads into every later release.
# To raise it, also move the pin in cmake/duckdb_headers.cmake and the defaults in CMakeLists.txt.
TARGET_DUCKDB_VERSION = {{c_api_version}}
USE_UNSTABLE_C_API = 0

{{c_api_targets}}

# The registry builds the extension through these targets.

EXTENSION_NAME = {{name}}

# This is a version of the stable C API, not of DuckDB: the binary loads into every later release.
TARGET_DUCKDB_VERSION = {{c_api_version}}
USE_UNSTABLE_C_API = 0

{{c_api_targets}}

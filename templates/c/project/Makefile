# The registry builds the extension through these targets.

PROJ_DIR := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
EXTENSION_NAME = {{name}}

# This is a version of the stable C API, not of DuckDB: the binary loads into every later release.
# To raise it, also move the pin in cmake/duckdb_headers.cmake and the defaults in CMakeLists.txt.
TARGET_DUCKDB_VERSION = {{c_api_version}}
USE_UNSTABLE_C_API = 0

{{submodule_guard}}

{{version_fallback}}

.PHONY: all configure debug release test test_debug test_release clean clean_all

all: configure release

include extension-ci-tools/makefiles/c_api_extensions/base.Makefile
include extension-ci-tools/makefiles/c_api_extensions/c_cpp.Makefile

configure: venv platform extension_version

# The library comes first, as the WebAssembly link step needs it.
debug: build_extension_library_debug build_extension_with_metadata_debug
release: build_extension_library_release build_extension_with_metadata_release

test: test_release
test_debug: test_extension_debug
test_release: test_extension_release

clean: clean_build clean_cmake
clean_all: clean clean_configure

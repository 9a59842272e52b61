# The registry builds the extension through the targets of the makefile included below.

PROJ_DIR := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
EXT_NAME = {{name}}
EXT_CONFIG = $(PROJ_DIR)extension_config.cmake

# DuckDB's build does not look at its own tag. Left alone it stamps the extension with a commit
# hash, and the released DuckDB refuses to load it.
OVERRIDE_GIT_DESCRIBE ?= $(shell git --git-dir=duckdb/.git describe --tags --exact-match 2>/dev/null)

{{submodule_guard}}

include extension-ci-tools/makefiles/duckdb_extension.Makefile

debug release relassert reldebug: $(DUCKDB_SRCDIR)/CMakeLists.txt

$(DUCKDB_SRCDIR)/CMakeLists.txt:
	$(error DuckDB's sources are missing. In a new project, run `{{duckdb_commands}}`. In a clone that has the submodule, run `git submodule update --init`)

// The entry point of the `{{name}}` extension for DuckDB.

#include "extension.hpp"

extern "C" {

// Runs on LOAD. An exception in here fails the LOAD with its message.
DUCKDB_CPP_EXTENSION_ENTRY({{name}}, loader) {
	using namespace duckdb::ext_{{name}};
	// duckext:register (`duckext add` registers each new function above this line)
}
}

// The entry point of the `{{name}}` extension for DuckDB.

#include "extension.h"

// Runs on LOAD. The symbol's name comes from DUCKDB_EXTENSION_NAME, which CMakeLists.txt sets.
DUCKDB_EXTENSION_ENTRYPOINT(duckdb_connection connection, duckdb_extension_info info,
                            struct duckdb_extension_access *access) {
	const Loader loader = {connection, info, access};
	bool loaded = true;
	// duckext:register (`duckext add` registers each new function above this line)
	return loaded;
}

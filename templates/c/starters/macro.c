// A SQL macro: `(value, low, high)` keeps a value between two bounds.
//
// The C API makes a macro only by running `CREATE MACRO`, which writes to the user's database.
// So the macro outlives the session there, and a read-only database cannot take it.

#include "extension.h"

#define NAME "{{function}}"

static const char FIND_READ_ONLY[] = "FROM duckdb_databases() WHERE database_name = current_database() AND readonly";

// With OR REPLACE, a database that holds the macro from an earlier load is no error.
static const char CREATE_MACRO[] = "CREATE OR REPLACE MACRO \"" NAME "\"(value, low, high) AS "
                                   "CASE WHEN value < low THEN low WHEN value > high THEN high ELSE value END";

// Runs `sql` and tells whether it gave a row. An error fails the LOAD with DuckDB's own message.
static bool run(const Loader *loader, const char *sql, bool *has_rows) {
	duckdb_result result;
	const bool succeeded = duckdb_query(loader->connection, sql, &result) == DuckDBSuccess;
	if (!succeeded) {
		fail_load(loader, duckdb_result_error(&result));
	} else if (has_rows) {
		duckdb_data_chunk chunk = duckdb_fetch_chunk(result);
		*has_rows = chunk != NULL;
		duckdb_destroy_data_chunk(&chunk);
	}
	// A failed query has a result too, and it owns the message.
	duckdb_destroy_result(&result);
	return succeeded;
}

bool register_{{stem}}(const Loader *loader) {
	bool read_only = false;
	if (!run(loader, FIND_READ_ONLY, &read_only)) {
		return false;
	}
	// Failing on a read-only database would take the extension's other functions away as well.
	return read_only || run(loader, CREATE_MACRO, NULL);
}

// What every source file of the extension shares.
#pragma once

#include "duckdb_extension.h"

// Each duckdb_* call goes through a table that the entry point fills in.
DUCKDB_EXTENSION_EXTERN

// What DuckDB lends to the extension while it loads.
typedef struct {
	duckdb_connection connection;
	duckdb_extension_info info;
	struct duckdb_extension_access *access;
} Loader;

// Fails the LOAD with a copy of `message`. Returning false without a message is a fatal error.
static inline bool fail_load(const Loader *loader, const char *message) {
	loader->access->set_error(loader->info, message);
	return false;
}

static inline bool is_null(duckdb_vector vector, idx_t row) {
	// A vector without NULLs may have no mask at all.
	uint64_t *validity = duckdb_vector_get_validity(vector);
	return validity && !duckdb_validity_row_is_valid(validity, row);
}

static inline void set_null(duckdb_vector vector, idx_t row) {
	duckdb_vector_ensure_validity_writable(vector);
	duckdb_validity_set_row_invalid(duckdb_vector_get_validity(vector), row);
}

// duckext:declarations (`duckext add` declares each new function above this line)

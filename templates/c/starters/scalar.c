// A scalar function: one VARCHAR in, one VARCHAR out.

#include "extension.h"

#include <stdlib.h>
#include <string.h>

#define NAME "{{function}}"

static void greet(duckdb_function_info info, duckdb_data_chunk input, duckdb_vector output) {
	static const char prefix[] = "Hello, ";
	const size_t prefix_size = sizeof prefix - 1;
	const idx_t row_count = duckdb_data_chunk_get_size(input);
	duckdb_vector names = duckdb_data_chunk_get_vector(input, 0);
	duckdb_string_t *name_data = duckdb_vector_get_data(names);

	// One buffer serves the whole chunk, as DuckDB copies each result out of it.
	char *buffer = NULL;
	size_t capacity = 0;
	for (idx_t row = 0; row < row_count; row++) {
		if (is_null(names, row)) {
			set_null(output, row);
			continue;
		}
		// These two calls hide whether the string is inlined. It has no terminator.
		const char *name = duckdb_string_t_data(&name_data[row]);
		const size_t name_size = duckdb_string_t_length(name_data[row]);
		const size_t size = prefix_size + name_size + 1;
		if (size > capacity) {
			free(buffer);
			buffer = malloc(size);
			capacity = size;
		}
		if (!buffer) {
			duckdb_scalar_function_set_error(info, NAME ": out of memory");
			return;
		}
		memcpy(buffer, prefix, prefix_size);
		memcpy(buffer + prefix_size, name, name_size);
		buffer[size - 1] = '!';
		duckdb_vector_assign_string_element_len(output, row, buffer, size);
	}
	free(buffer);
}

bool register_{{stem}}(const Loader *loader) {
	duckdb_logical_type varchar = duckdb_create_logical_type(DUCKDB_TYPE_VARCHAR);
	duckdb_scalar_function function = duckdb_create_scalar_function();
	duckdb_scalar_function_set_name(function, NAME);
	duckdb_scalar_function_add_parameter(function, varchar);
	duckdb_scalar_function_set_return_type(function, varchar);
	duckdb_scalar_function_set_function(function, greet);

	const duckdb_state state = duckdb_register_scalar_function(loader->connection, function);
	duckdb_destroy_scalar_function(&function);
	duckdb_destroy_logical_type(&varchar);
	return state == DuckDBSuccess || fail_load(loader, "could not register " NAME);
}

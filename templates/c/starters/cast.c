// A type for colors such as `#ff8800`, stored as UINTEGER, with casts from and to VARCHAR.
//
// A cast between two built-in types would replace DuckDB's own for the whole database. These
// involve a type that the extension owns, so they change nothing else.

#include "extension.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#define NAME "{{function}}"

static bool parse(const char *text, size_t size, uint32_t *color) {
	if (size != 7 || text[0] != '#') {
		return false;
	}
	*color = 0;
	for (size_t index = 1; index < size; index++) {
		const int digit = (unsigned char)text[index];
		if (!isxdigit(digit)) {
			return false;
		}
		*color = *color * 16 + (uint32_t)(isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
	}
	return true;
}

// This makes the row NULL for TRY_CAST, and is the error that CAST fails with.
static void reject(duckdb_function_info info, const char *text, size_t size, duckdb_vector output, idx_t row) {
	// A long value is left out rather than cut, which could split a UTF-8 character.
	char message[128] = "the text is not a color of the form #rrggbb";
	if (size <= 64) {
		snprintf(message, sizeof message, "'%.*s' is not a color of the form #rrggbb", (int)size, text);
	}
	duckdb_cast_function_set_row_error(info, message, row, output);
}

static bool from_text(duckdb_function_info info, idx_t count, duckdb_vector input, duckdb_vector output) {
	duckdb_string_t *texts = duckdb_vector_get_data(input);
	uint32_t *colors = duckdb_vector_get_data(output);
	bool all_converted = true;
	for (idx_t row = 0; row < count; row++) {
		if (is_null(input, row)) {
			set_null(output, row);
			continue;
		}
		const char *text = duckdb_string_t_data(&texts[row]);
		const size_t size = duckdb_string_t_length(texts[row]);
		if (!parse(text, size, &colors[row])) {
			reject(info, text, size, output, row);
			all_converted = false;
			if (duckdb_cast_function_get_cast_mode(info) == DUCKDB_CAST_NORMAL) {
				break;
			}
		}
	}
	return all_converted;
}

static bool to_text(duckdb_function_info info, idx_t count, duckdb_vector input, duckdb_vector output) {
	(void)info;
	const uint32_t *colors = duckdb_vector_get_data(input);
	for (idx_t row = 0; row < count; row++) {
		if (is_null(input, row)) {
			set_null(output, row);
			continue;
		}
		char text[sizeof "#ffffffff"];
		snprintf(text, sizeof text, "#%06" PRIx32, colors[row]);
		duckdb_vector_assign_string_element(output, row, text);
	}
	return true;
}

static bool add_cast(duckdb_connection connection, duckdb_logical_type source, duckdb_logical_type target,
                     duckdb_cast_function_t convert) {
	duckdb_cast_function cast = duckdb_create_cast_function();
	duckdb_cast_function_set_source_type(cast, source);
	duckdb_cast_function_set_target_type(cast, target);
	duckdb_cast_function_set_function(cast, convert);
	const duckdb_state state = duckdb_register_cast_function(connection, cast);
	duckdb_destroy_cast_function(&cast);
	return state == DuckDBSuccess;
}

bool register_{{stem}}(const Loader *loader) {
	duckdb_logical_type varchar = duckdb_create_logical_type(DUCKDB_TYPE_VARCHAR);
	duckdb_logical_type color = duckdb_create_logical_type(DUCKDB_TYPE_UINTEGER);
	duckdb_logical_type_set_alias(color, NAME);

	const bool registered = duckdb_register_logical_type(loader->connection, color, NULL) == DuckDBSuccess &&
	                        add_cast(loader->connection, varchar, color, from_text) &&
	                        add_cast(loader->connection, color, varchar, to_text);
	duckdb_destroy_logical_type(&color);
	duckdb_destroy_logical_type(&varchar);
	return registered || fail_load(loader, "could not register " NAME);
}

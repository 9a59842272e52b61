// A table function: `(count, start := 1)` gives `count` numbered rows, on several threads.

#include "extension.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define NAME "{{function}}"

enum { COLUMN_N, COLUMN_LABEL };
// A thread claims this many rows at a time, so that threads seldom contend.
enum { BATCH_ROWS = 16384 };

// Bind data: the arguments. A prepared statement reuses them, so they never change.
typedef struct {
	int64_t start;
	idx_t count;
} Series;

// Init data: what all threads of one scan share.
typedef struct {
	_Atomic idx_t next_row;
	// For each output vector, the column that the query wants in it.
	idx_t projection[];
} Scan;

// Local init data: the rows that one thread has claimed and not yet written.
typedef struct {
	idx_t next_row;
	idx_t end;
} Batch;

static idx_t smaller(idx_t left, idx_t right) {
	return left < right ? left : right;
}

// Returns what is wrong with the arguments, or NULL. `start` is NULL when it was left out.
static const char *read_arguments(duckdb_value count, duckdb_value start, Series *series) {
	if (duckdb_is_null_value(count) || duckdb_get_int64(count) < 0) {
		return "count must be zero or more";
	}
	if (start && duckdb_is_null_value(start)) {
		return "start must not be NULL";
	}
	series->count = (idx_t)duckdb_get_int64(count);
	series->start = start ? duckdb_get_int64(start) : 1;
	if (series->count > 0 && series->start > INT64_MAX - (int64_t)(series->count - 1)) {
		return "the last row would not fit in a BIGINT";
	}
	return NULL;
}

static void add_column(duckdb_bind_info info, const char *name, duckdb_type type_id) {
	duckdb_logical_type type = duckdb_create_logical_type(type_id);
	duckdb_bind_add_result_column(info, name, type);
	duckdb_destroy_logical_type(&type);
}

static void bind_arguments(duckdb_bind_info info) {
	Series *series = malloc(sizeof *series);
	duckdb_value count = duckdb_bind_get_parameter(info, 0);
	duckdb_value start = duckdb_bind_get_named_parameter(info, "start");
	const char *error = series ? read_arguments(count, start, series) : NAME ": out of memory";
	duckdb_destroy_value(&start);
	duckdb_destroy_value(&count);
	if (error) {
		free(series);
		duckdb_bind_set_error(info, error);
		return;
	}
	add_column(info, "n", DUCKDB_TYPE_BIGINT);
	add_column(info, "label", DUCKDB_TYPE_VARCHAR);
	duckdb_bind_set_cardinality(info, series->count, true);
	duckdb_bind_set_bind_data(info, series, free);
}

static void init(duckdb_init_info info) {
	const Series *series = duckdb_init_get_bind_data(info);
	const idx_t vector_count = duckdb_init_get_column_count(info);
	Scan *scan = malloc(sizeof *scan + (size_t)vector_count * sizeof scan->projection[0]);
	if (!scan) {
		duckdb_init_set_error(info, NAME ": out of memory");
		return;
	}
	atomic_init(&scan->next_row, 0);
	for (idx_t vector = 0; vector < vector_count; vector++) {
		scan->projection[vector] = duckdb_init_get_column_index(info, vector);
	}
	duckdb_init_set_max_threads(info, series->count / BATCH_ROWS + 1);
	duckdb_init_set_init_data(info, scan, free);
}

static void local_init(duckdb_init_info info) {
	Batch *batch = calloc(1, sizeof *batch);
	if (!batch) {
		duckdb_init_set_error(info, NAME ": out of memory");
		return;
	}
	duckdb_init_set_init_data(info, batch, free);
}

static void write_column(duckdb_vector vector, idx_t column, int64_t first, idx_t row_count) {
	// `count(*)` may ask for a placeholder that is none of our columns, and never reads it.
	if (column == COLUMN_N) {
		int64_t *numbers = duckdb_vector_get_data(vector);
		for (idx_t row = 0; row < row_count; row++) {
			numbers[row] = first + (int64_t)row;
		}
	} else if (column == COLUMN_LABEL) {
		for (idx_t row = 0; row < row_count; row++) {
			char label[sizeof "row -9223372036854775808"];
			snprintf(label, sizeof label, "row %" PRId64, first + (int64_t)row);
			duckdb_vector_assign_string_element(vector, row, label);
		}
	}
}

static void scan_chunk(duckdb_function_info info, duckdb_data_chunk output) {
	const Series *series = duckdb_function_get_bind_data(info);
	Scan *scan = duckdb_function_get_init_data(info);
	Batch *batch = duckdb_function_get_local_init_data(info);
	if (batch->next_row == batch->end) {
		batch->next_row = smaller(atomic_fetch_add(&scan->next_row, BATCH_ROWS), series->count);
		batch->end = smaller(batch->next_row + BATCH_ROWS, series->count);
	}
	const idx_t row_count = smaller(batch->end - batch->next_row, duckdb_vector_size());
	if (row_count == 0) {
		// An empty chunk ends this thread's scan.
		return;
	}
	const int64_t first = series->start + (int64_t)batch->next_row;
	for (idx_t vector = 0; vector < duckdb_data_chunk_get_column_count(output); vector++) {
		write_column(duckdb_data_chunk_get_vector(output, vector), scan->projection[vector], first, row_count);
	}
	batch->next_row += row_count;
	duckdb_data_chunk_set_size(output, row_count);
}

bool register_{{stem}}(const Loader *loader) {
	duckdb_logical_type bigint = duckdb_create_logical_type(DUCKDB_TYPE_BIGINT);
	duckdb_table_function function = duckdb_create_table_function();
	duckdb_table_function_set_name(function, NAME);
	duckdb_table_function_add_parameter(function, bigint);
	duckdb_table_function_add_named_parameter(function, "start", bigint);
	duckdb_table_function_supports_projection_pushdown(function, true);
	duckdb_table_function_set_bind(function, bind_arguments);
	duckdb_table_function_set_init(function, init);
	duckdb_table_function_set_local_init(function, local_init);
	duckdb_table_function_set_function(function, scan_chunk);

	const duckdb_state state = duckdb_register_table_function(loader->connection, function);
	duckdb_destroy_table_function(&function);
	duckdb_destroy_logical_type(&bigint);
	return state == DuckDBSuccess || fail_load(loader, "could not register " NAME);
}

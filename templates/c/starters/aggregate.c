// An aggregate function: the mean of a DOUBLE column.
//
// Before 2.0, DuckDB passes any C API aggregate too few states for `f(x) OVER ()` and
// `f(x ORDER BY y)`, and can crash. An extension cannot detect that, so warn your users.

#include "extension.h"

#define NAME "{{function}}"

// The state of one group on one thread. DuckDB owns its memory. A state that allocates more
// also needs duckdb_aggregate_function_set_destructor.
typedef struct {
	double sum;
	uint64_t count;
} Mean;

static idx_t state_size(duckdb_function_info info) {
	(void)info;
	return sizeof(Mean);
}

static void initialize(duckdb_function_info info, duckdb_aggregate_state state) {
	(void)info;
	*(Mean *)state = (Mean) {.sum = 0, .count = 0};
}

// `states` has an entry for each row: the state of that row's group.
static void update(duckdb_function_info info, duckdb_data_chunk input, duckdb_aggregate_state *states) {
	(void)info;
	const idx_t row_count = duckdb_data_chunk_get_size(input);
	duckdb_vector values = duckdb_data_chunk_get_vector(input, 0);
	const double *value_data = duckdb_vector_get_data(values);
	for (idx_t row = 0; row < row_count; row++) {
		if (!is_null(values, row)) {
			Mean *mean = (Mean *)states[row];
			mean->sum += value_data[row];
			mean->count++;
		}
	}
}

// Must carry over every field: the target may be a state that has seen no row.
static void combine(duckdb_function_info info, duckdb_aggregate_state *sources, duckdb_aggregate_state *targets,
                    idx_t count) {
	(void)info;
	for (idx_t index = 0; index < count; index++) {
		const Mean *source = (const Mean *)sources[index];
		Mean *target = (Mean *)targets[index];
		target->sum += source->sum;
		target->count += source->count;
	}
}

static void finalize(duckdb_function_info info, duckdb_aggregate_state *states, duckdb_vector output, idx_t count,
                     idx_t offset) {
	(void)info;
	double *results = duckdb_vector_get_data(output);
	for (idx_t index = 0; index < count; index++) {
		const Mean *mean = (const Mean *)states[index];
		if (mean->count == 0) {
			set_null(output, offset + index);
		} else {
			results[offset + index] = mean->sum / (double)mean->count;
		}
	}
}

bool register_{{stem}}(const Loader *loader) {
	duckdb_logical_type number = duckdb_create_logical_type(DUCKDB_TYPE_DOUBLE);
	duckdb_aggregate_function function = duckdb_create_aggregate_function();
	duckdb_aggregate_function_set_name(function, NAME);
	duckdb_aggregate_function_add_parameter(function, number);
	duckdb_aggregate_function_set_return_type(function, number);
	duckdb_aggregate_function_set_functions(function, state_size, initialize, update, combine, finalize);

	const duckdb_state state = duckdb_register_aggregate_function(loader->connection, function);
	duckdb_destroy_aggregate_function(&function);
	duckdb_destroy_logical_type(&number);
	return state == DuckDBSuccess || fail_load(loader, "could not register " NAME);
}

// A table function: `(count, start := 1)` gives `count` numbered rows, on several threads.

#include "extension.hpp"

#include "duckdb/common/atomic.hpp"
#include "duckdb/common/vector/flat_vector.hpp"
#include "duckdb/common/vector/vector_writer.hpp"
#include "duckdb/function/table_function.hpp"
#include "duckdb/parser/parsed_data/create_table_function_info.hpp"

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";
// What duckdb_functions() shows. The website takes its text from docs/function_descriptions.csv.
constexpr auto DESCRIPTION = "{{description}}";
constexpr auto EXAMPLE = "{{example}}";
constexpr column_t COLUMN_N = 0;
constexpr column_t COLUMN_LABEL = 1;
// A thread claims this many rows at a time, so that threads seldom contend.
constexpr idx_t BATCH_ROWS = 16384;

// Bind data: the arguments. A prepared statement reuses them, so they never change.
struct Series final : TableFunctionData {
	int64_t start = 0;
	idx_t count = 0;
};

// Global state: what all threads of one scan share.
struct Scan final : GlobalTableFunctionState {
	atomic<idx_t> next_batch {0};
	// For each output vector, the column that the query wants in it.
	vector<column_t> projection;
	idx_t max_threads = 1;

	idx_t MaxThreads() const override {
		return max_threads;
	}
};

// Local state: the rows that one thread has claimed and not yet written.
struct Batch final : LocalTableFunctionState {
	idx_t index = 0;
	idx_t next_row = 0;
	idx_t end = 0;
};

unique_ptr<FunctionData> Bind(ClientContext &, TableFunctionBindInput &input, vector<LogicalType> &types,
                              vector<Identifier> &names) {
	const auto &count = input.inputs[0];
	const auto &start = input.named_parameters.at("start");
	if (count.IsNull() || count.GetValue<int64_t>() < 0) {
		throw BinderException("count must be zero or more");
	}
	if (start.IsNull()) {
		throw BinderException("start must not be NULL");
	}
	auto series = make_uniq<Series>();
	series->start = start.GetValue<int64_t>();
	series->count = count.GetValue<idx_t>();
	if (series->count > 0 && series->start > NumericLimits<int64_t>::Maximum() - int64_t(series->count - 1)) {
		throw BinderException("the last row would not fit in a BIGINT");
	}
	names = {"n", "label"};
	types = {LogicalType::BIGINT, LogicalType::VARCHAR};
	return std::move(series);
}

unique_ptr<NodeStatistics> Cardinality(ClientContext &, const FunctionData *bind_data) {
	const auto count = bind_data->Cast<Series>().count;
	return make_uniq<NodeStatistics>(count, count);
}

unique_ptr<GlobalTableFunctionState> Init(ClientContext &, TableFunctionInitInput &input) {
	auto scan = make_uniq<Scan>();
	scan->projection = input.column_ids;
	scan->max_threads = input.bind_data->Cast<Series>().count / BATCH_ROWS + 1;
	return std::move(scan);
}

unique_ptr<LocalTableFunctionState> LocalInit(ExecutionContext &, TableFunctionInitInput &,
                                              GlobalTableFunctionState *) {
	return make_uniq<Batch>();
}

void WriteColumn(Vector &output, column_t column, int64_t first, idx_t row_count) {
	// `count(*)` may ask for a placeholder that is none of our columns, and never reads it.
	if (column == COLUMN_N) {
		auto numbers = FlatVector::Writer<int64_t>(output, row_count);
		for (idx_t row = 0; row < row_count; row++) {
			numbers.WriteValue(first + int64_t(row));
		}
	} else if (column == COLUMN_LABEL) {
		auto labels = FlatVector::Writer<string_t>(output, row_count);
		for (idx_t row = 0; row < row_count; row++) {
			labels.WriteValue("row " + std::to_string(first + int64_t(row)));
		}
	}
}

void ScanChunk(ClientContext &, TableFunctionInput &input, DataChunk &output) {
	const auto &series = input.bind_data->Cast<Series>();
	auto &scan = input.global_state->Cast<Scan>();
	auto &batch = input.local_state->Cast<Batch>();
	if (batch.next_row == batch.end) {
		batch.index = scan.next_batch++;
		batch.next_row = MinValue(batch.index * BATCH_ROWS, series.count);
		batch.end = MinValue(batch.next_row + BATCH_ROWS, series.count);
	}
	const auto row_count = MinValue<idx_t>(batch.end - batch.next_row, STANDARD_VECTOR_SIZE);
	if (row_count == 0) {
		// An empty chunk ends this thread's scan.
		return;
	}
	const auto first = series.start + int64_t(batch.next_row);
	for (idx_t index = 0; index < output.ColumnCount(); index++) {
		WriteColumn(output.data[index], scan.projection[index], first, row_count);
	}
	batch.next_row += row_count;
	output.SetChildCardinality(row_count);
}

// Lets DuckDB put the batches back in order. Without it, a query that keeps the order runs on one thread.
OperatorPartitionData BatchIndex(ClientContext &, TableFunctionGetPartitionInput &input) {
	return OperatorPartitionData(input.local_state->Cast<Batch>().index);
}

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	FunctionSignature signature;
	signature.AddPositionalOnly("count", LogicalType::BIGINT)
	    .AddKeywordOnly("start", LogicalType::BIGINT, Value::BIGINT(1));
	TableFunction function(NAME, std::move(signature), ScanChunk, Bind, Init, LocalInit);
	function.projection_pushdown = true;
	function.cardinality = Cardinality;
	function.get_partition_data = BatchIndex;

	CreateTableFunctionInfo info(std::move(function));
	FunctionDescription about;
	about.description = DESCRIPTION;
	about.examples = {EXAMPLE};
	info.descriptions.push_back(std::move(about));
	loader.RegisterFunction(std::move(info));
}

} // namespace duckdb::ext_{{name}}

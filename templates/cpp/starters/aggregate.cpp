// An aggregate function: the mean of a DOUBLE column.

#include "extension.hpp"

#include "duckdb/function/aggregate_function.hpp"
#include "duckdb/parser/parsed_data/create_aggregate_function_info.hpp"

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";
// What duckdb_functions() shows. The website takes its text from docs/function_descriptions.csv.
constexpr auto DESCRIPTION = "{{description}}";
constexpr auto EXAMPLE = "{{example}}";

// The state of one group on one thread. DuckDB owns its memory and runs no constructor.
struct Mean {
	double sum;
	uint64_t count;
};

struct MeanOperation {
	static bool IgnoreNull() {
		return true;
	}

	static void Initialize(Mean &mean) {
		mean = {0, 0};
	}

	// Updates the state with one row.
	template <class INPUT, class STATE, class OP>
	static void Operation(STATE &mean, const INPUT &value, AggregateUnaryInput &) {
		mean.sum += value;
		mean.count++;
	}

	// Updates the state with `count` rows that hold the same value.
	template <class INPUT, class STATE, class OP>
	static void ConstantOperation(STATE &mean, const INPUT &value, AggregateUnaryInput &, idx_t count) {
		mean.sum += value * static_cast<double>(count);
		mean.count += count;
	}

	// Must carry over every field: the target may be a state that has seen no row.
	template <class STATE, class OP>
	static void Combine(const STATE &source, STATE &target, AggregateInputData &) {
		target.sum += source.sum;
		target.count += source.count;
	}

	template <class RESULT, class STATE>
	static void Finalize(STATE &mean, RESULT &result, AggregateFinalizeData &finalize) {
		if (mean.count == 0) {
			finalize.ReturnNull();
		} else {
			result = mean.sum / static_cast<double>(mean.count);
		}
	}
};

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	auto function = AggregateFunction::UnaryAggregate<Mean, double, double, MeanOperation>(LogicalType::DOUBLE,
	                                                                                       LogicalType::DOUBLE);
	function.SetName(NAME);

	CreateAggregateFunctionInfo info(std::move(function));
	FunctionDescription about;
	about.description = DESCRIPTION;
	about.examples = {EXAMPLE};
	info.descriptions.push_back(std::move(about));
	loader.RegisterFunction(std::move(info));
}

} // namespace duckdb::ext_{{name}}

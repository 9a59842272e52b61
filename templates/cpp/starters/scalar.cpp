// A scalar function: `(name, greeting := 'Hello', ending := '!')`, VARCHAR in and out.

#include "extension.hpp"

#include "duckdb/common/vector/string_vector.hpp"
#include "duckdb/common/vector_operations/ternary_executor.hpp"
#include "duckdb/parser/parsed_data/create_scalar_function_info.hpp"

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";
// What duckdb_functions() shows. The website takes its text from docs/function_descriptions.csv.
constexpr auto DESCRIPTION = "{{description}}";
constexpr auto EXAMPLE = "{{example}}";

// The executor answers NULL for any NULL argument, and handles constant and dictionary vectors.
void Greet(DataChunk &arguments, ExpressionState &, Vector &result) {
	const auto greet = [&](string_t name, string_t greeting, string_t ending) {
		// A string_t over 12 bytes only points to its text, so the result vector must own that.
		return StringVector::AddString(result, greeting.GetString() + ", " + name.GetString() + ending.GetString());
	};
	TernaryExecutor::Execute<string_t, string_t, string_t, string_t>(arguments.data[0], arguments.data[1],
	                                                                 arguments.data[2], result, greet);
}

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	// DuckDB puts `:=` arguments into this order and fills in the defaults.
	FunctionSignature signature;
	signature.AddParameter("name", LogicalType::VARCHAR)
	    .AddParameter("greeting", LogicalType::VARCHAR, Value("Hello"))
	    .AddParameter("ending", LogicalType::VARCHAR, Value("!"))
	    .SetReturnType(LogicalType::VARCHAR);
	ScalarFunction function(NAME, std::move(signature), Greet);
	// If you make it throw, call function.SetFallible(), or DuckDB turns the error into an internal one.

	CreateScalarFunctionInfo info(std::move(function));
	FunctionDescription about;
	about.description = DESCRIPTION;
	about.examples = {EXAMPLE};
	info.descriptions.push_back(std::move(about));
	loader.RegisterFunction(std::move(info));
}

} // namespace duckdb::ext_{{name}}

// A SQL macro: `(value, low, high)` keeps a value between two bounds.
//
// It goes into the system catalog, so it writes nothing to the user's database and works on a
// read-only one.

#include "extension.hpp"

#include "duckdb/catalog/default/default_functions.hpp"

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";
// What duckdb_functions() shows. The website takes its text from docs/function_descriptions.csv.
constexpr auto DESCRIPTION = "{{description}}";
constexpr auto EXAMPLE = "{{example}}";
constexpr auto DEFINITION =
    "(value, low, high) AS CASE WHEN value < low THEN low WHEN value > high THEN high ELSE value END";

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	const auto macro = DefaultFunctionGenerator::CreateInternalMacroInfo({DEFAULT_SCHEMA, NAME, DEFINITION});
	FunctionDescription about;
	about.description = DESCRIPTION;
	about.examples = {EXAMPLE};
	macro->descriptions.push_back(std::move(about));
	loader.RegisterFunction(*macro);
}

} // namespace duckdb::ext_{{name}}

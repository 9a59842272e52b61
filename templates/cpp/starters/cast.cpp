// A type for colors such as `#ff8800`, stored as UINTEGER, with casts from and to VARCHAR.
//
// A cast between two built-in types would replace DuckDB's own for the whole database. These
// involve a type that the extension owns, so they change nothing else.

#include "extension.hpp"

#include "duckdb/common/operator/cast_operators.hpp"
#include "duckdb/common/vector/string_vector.hpp"
#include "duckdb/common/vector_operations/unary_executor.hpp"

#include <charconv>

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";

optional<uint32_t> Parse(const string_t &text) {
	const char *begin = text.GetData();
	const char *end = begin + text.GetSize();
	uint32_t color = 0;
	if (text.GetSize() != 7 || *begin != '#' || std::from_chars(begin + 1, end, color, 16).ptr != end) {
		return {};
	}
	return color;
}

bool FromText(Vector &source, Vector &result, idx_t count, CastParameters &parameters) {
	bool all_converted = true;
	UnaryExecutor::Execute<string_t, uint32_t>(source, result, count, [&](string_t text) {
		const auto color = Parse(text);
		if (!color) {
			// This throws for CAST. For TRY_CAST it returns, and the empty optional becomes NULL.
			HandleCastError::AssignError("'" + text.GetString() + "' is not a color of the form #rrggbb", parameters);
			all_converted = false;
		}
		return color;
	});
	return all_converted;
}

bool ToText(Vector &source, Vector &result, idx_t count, CastParameters &) {
	UnaryExecutor::Execute<uint32_t, string_t>(source, result, count, [&](uint32_t color) {
		return StringVector::AddString(result, StringUtil::Format("#%06x", color));
	});
	return true;
}

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	const auto color = LogicalType(LogicalType::UINTEGER).WithAlias(NAME);
	loader.RegisterType(NAME, color);
	loader.RegisterCastFunction(LogicalType::VARCHAR, color, BoundCastInfo(FromText));
	loader.RegisterCastFunction(color, LogicalType::VARCHAR, BoundCastInfo(ToText));
}

} // namespace duckdb::ext_{{name}}

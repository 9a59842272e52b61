// A collation that orders runs of digits by their value, so that `v9` comes before `v10`.
//
// A collation is a function from a string to its key. DuckDB compares the keys byte by byte.

#include "extension.hpp"

#include "duckdb/common/vector/string_vector.hpp"
#include "duckdb/common/vector_operations/unary_executor.hpp"
#include "duckdb/parser/parsed_data/create_collation_info.hpp"

#include <algorithm>

namespace duckdb::ext_{{name}} {
namespace {

constexpr auto NAME = "{{function}}";

// Each number loses its leading zeros and gains its length, so a longer number sorts later. The
// length gains its own length for the same reason. Only digits are added, so the key stays valid
// UTF-8 and NOCASE does not disturb it.
string MakeKey(const string_t &text) {
	string key;
	const char *const end = text.GetData() + text.GetSize();
	for (const char *next = text.GetData(); next != end;) {
		if (!StringUtil::CharacterIsDigit(*next)) {
			key += *next++;
			continue;
		}
		const char *const first = std::find_if(next, end, [](char digit) { return digit != '0'; });
		next = std::find_if_not(first, end, StringUtil::CharacterIsDigit);
		const auto length = std::to_string(next - first);
		key += static_cast<char>('0' + length.size() - 1);
		key.append(length).append(first, next);
	}
	return key;
}

void MakeKeys(DataChunk &arguments, ExpressionState &, Vector &result) {
	UnaryExecutor::Execute<string_t, string_t>(
	    arguments.data[0], result, [&](string_t text) { return StringVector::AddString(result, MakeKey(text)); });
}

} // namespace

void {{register_function}}(ExtensionLoader &loader) {
	// The key is still text, so other collations such as NOCASE can work on it.
	const bool combinable = true;
	// `v07` and `v7` share a key, so `=` cannot skip the collation.
	const bool not_required_for_equality = false;
	// DuckDB also offers the key function in SQL, under this name.
	ScalarFunction make_keys(NAME, {LogicalType::VARCHAR}, LogicalType::VARCHAR, MakeKeys);
	CreateCollationInfo collation(NAME, std::move(make_keys), combinable, not_required_for_equality);
	loader.RegisterCollation(collation);
}

} // namespace duckdb::ext_{{name}}

// What every source file of the extension shares.
#pragma once

#include "duckdb/main/extension/extension_loader.hpp"

// The extension is also linked into DuckDB beside others, so its names need a namespace.
namespace duckdb::ext_{{name}} {

// duckext:declarations (`duckext add` declares each new function above this line)

} // namespace duckdb::ext_{{name}}

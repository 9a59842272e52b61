// Grows a generated C++ project into a large one, with what makes real ones slow to check.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const header = (part) => `#pragma once
#include "duckdb.hpp"
#include "all.hpp"
#include <vector>

struct Part${part} {
  // The rows that are left → read in order.
  std::vector<int> rows;
};
`;

/** Each is written for DuckDB 1.5, so the rules have something to find. */
const scan = (name) => `
static void ${name}(DataChunk &args, ExpressionState &state, Vector &result) {
  auto cells = FlatVector::GetData<int32_t>(result);
  for (idx_t row = 0; row < args.size(); row++) {
    if (ListVector::GetListSize(args.data[0]) == 0) throw InvalidInputException("${name} needs a list");
    cells[row] = static_cast<int32_t>(row);
  }
}
ScalarFunction Make${name}() { return ScalarFunction("${name}", {LogicalType::ANY}, LogicalType::INTEGER, ${name}); }
`;

const source = (part) => `#include "part${part}.hpp"
#ifndef _WIN32
#include <unistd.h>
#endif

namespace duckdb {${Array.from({ length: 10 }, (_, index) => scan(`Scan${part}x${index}`)).join("")}}
`;

/** Adds a source, a header and a test for each part. One header includes all the others, and each includes it. */
export function enlarged(dir, parts) {
  const write = (path, text) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  };
  const numbers = Array.from({ length: parts }, (_, part) => part);
  for (const part of numbers) {
    write(`src/parts/part${part}.hpp`, header(part));
    write(`src/parts/part${part}.cpp`, source(part));
    write(`test/sql/parts/part${part}.test`, `query I\nSELECT ${part};\n----\n${part}\n`);
  }
  write("src/parts/all.hpp", `#pragma once\n${numbers.map((part) => `#include "part${part}.hpp"\n`).join("")}`);
  const library = `add_library(parts OBJECT\n${numbers.map((part) => `  src/parts/part${part}.cpp\n`).join("")})\n`;
  write("CMakeLists.txt", readFileSync(join(dir, "CMakeLists.txt"), "utf8") + library);
  return dir;
}

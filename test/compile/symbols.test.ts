import { expect, test } from "vitest";
import { duckdbSymbolTest, isOfCppLibrary, vendoredPartOf } from "../../src/compile/cpp/symbols.js";
import { tempDir } from "../support/files.js";

const isDuckdbs = duckdbSymbolTest(
  tempDir({
    "src/include/duckdb.h": "void duckdb_open(void); // not duckdb_mine",
    "src/include/duckdb/value.hpp": "namespace duckdb { class Value { bool IsNull() const; }; /* Helper */ }",
    "third_party/utf8proc/wrapper.hpp": "class Utf8Proc;",
  }),
);

test.for([
  ["a constructor", "_ZN6duckdb5ValueC1Ei", true],
  ["a const method", "_ZNK6duckdb5Value6IsNullEv", true],
  ["a vtable", "_ZTVN6duckdb5ValueE", true],
  ["a thunk", "_ZThn16_N6duckdb5Value6IsNullEv", true],
  ["an operator", "_ZN6duckdbeqERKNS_5ValueES2_", true],
  ["a class of utf8proc", "_ZN6duckdb8Utf8ProcD1Ev", true],
  ["a function of the C API", "duckdb_open", true],
  ["RE2", "_ZN10duckdb_re23RE2D1Ev", true],
  ["a name that only a comment has", "_ZN6duckdb6HelperEv", false],
  ["a method that the class lacks", "_ZN6duckdb5Value4MineEv", false],
  ["the project's function that takes DuckDB's type", "_Z4MineN6duckdb5ValueE", false],
  ["the project's own namespace", "_ZN11duckdb_mine5ValueC1Ev", false],
  ["the project's C function", "duckdb_mine", false],
])("%s, %s, is DuckDB's: %s", ([, symbol, expected]) => {
  expect(isDuckdbs(symbol)).toBe(expected);
});

test("a hidden symbol leads to its folder of third_party", () => {
  const symbols = ["_ZNK10duckdb_re23RE22okEv", "mbedtls_sha256", "_ZN6duckdb5ValueC1Ei"];
  expect(symbols.map(vendoredPartOf)).toEqual(["re2", "mbedtls", undefined]);
});

test("the C++ library's symbols are told from a project's that mention its types", () => {
  const library = ["_Znwm", "_ZdlPv", "_ZTIi", "_ZTIPKc", "_ZNSt3__15mutex4lockEv", "_ZTISt9exception", "__cxa_throw"];
  const others = ["_Z4MineNSt3__16vectorIiEE", "_ZTI4Mine", "_ZN4Mine3getEv", "fdatasync"];
  expect([...library, ...others].filter(isOfCppLibrary)).toEqual(library);
});

import { expect, test } from "vitest";
import { findingsOf, projectDir, rulesOf } from "../support/fixtures.js";

const withCode = (code, more = {}) =>
  projectDir("cpp", { "src/my_ext.cpp": ['extern "C"', `${code}\nextern "C"`], ...more });

const BIND =
  "int Bind(ClientContext &, TableFunctionBindInput &,\n  vector<LogicalType> &types, vector<string> &names);";
const WRITE = "void F(Vector &v) { FlatVector::GetData<int>(v)[0] = 1; }";
const THROWS = `void Deep() { throw OutOfRangeException("x"); }
void Run(DataChunk &, ExpressionState &, Vector &) { Deep(); }`;
const MADE = 'ScalarFunction("f", {}, LogicalType::ANY, Run)';

test.for([
  [`${BIND}\nTableFunction f("f", {}, Scan, Bind);`, "column names"],
  ['void F() { auto f = TableFunction("f", {}, S); f.named_parameters["a"] = t; }', "named_parameters"],
  ["void F(Vector &v) { auto d = FlatVector::GetData<list_entry_t>(v); d[i + 1].offset = 1; }", "read-only"],
  ["void F(Vector &v) { auto &mask = FlatVector::Validity(v); mask.SetInvalid(0); }", "read-only"],
  ["void F(Vector &v) { ListVector::Reserve(v, 1); }", "nested vectors"],
  ["void F(vector<unique_ptr<Expression>> &args) { use(args[0]->return_type); }", "fields of expressions"],
  [
    "void F(Expression &e) { auto &call = e.Cast<BoundFunctionExpression>(); use(call.bind_info); }",
    "fields of expressions",
  ],
  ["void F(TableFilter &f) { f.Cast<ConstantFilter>(); }", "table filter"],
  ["void F(Expression &e) { e.Cast<BoundComparisonExpression>(); }", "bound comparison"],
  ["void F(const ConstantExpression &e) { use(e.value); }", "parsed expressions"],
  [
    "struct R : MultiFileReader { void BindReader(ClientContext &c, vector<LogicalType> &t, vector<string> &n, D &d) override {} };",
    "multi-file",
  ],
  [
    "struct W : FileSystem { void RegisterSubSystem(FileCompressionType t, unique_ptr<FileSystem> f) override {} };",
    "compression type",
  ],
  [`#if __has_include("duckdb/common/vector/list_vector.hpp")\n${WRITE}\n#endif`, "read-only"],
])("an error on 2.0, and nothing on 1.5: %s", async ([code, words]) => {
  const dir = withCode(code);
  const message = expect.stringContaining(words);
  expect(await findingsOf(dir)).toMatchObject([{ rule: "abi/cpp-api-changed", severity: "error", message }]);
  expect(await rulesOf(dir, { duckdb: "v1.5.6" })).toEqual([]);
});

test.for(
  Object.entries({
    "a comment or a string": `// ${WRITE}\nauto s = "output.SetCardinality(1)";`,
    "a bind that is never handed over": BIND,
    "a bind behind an adapter": `${BIND}\nTableFunction f("f", {}, Scan, Adapt<Bind>);`,
    "reading a vector": "int F(Vector &v) { auto d = FlatVector::GetData<int>(v); return d[0] == 1; }",
    "another variable of that name":
      "void F(Vector &v) { auto d = FlatVector::GetData<int>(v); }\nvoid G() { d[0] = 1; }",
    "a secret's named parameters":
      'void F(TableFunction &f);\nvoid G(CreateSecretFunction &f) { f.named_parameters["a"] = t; }',
    "the project's own classes": "struct Date { static bool IsFinite(int); };\nbool b = Date::IsFinite(1);",
    "a header that brings the helpers":
      '#include "duckdb/common/vector_operations/generic_executor.hpp"\nauto n = ListVector::GetListSize(v);',
    "the branch for an older release": `#if !__has_include("duckdb/common/vector/flat_vector.hpp")\n${WRITE}\n#endif`,
    "a branch that cannot be decided": `#ifdef OLD\n${WRITE}\nvoid G() { c.SetCardinality(1); }\n#endif`,
    "a version macro that the project defines": "#define DUCKDB_MAJOR_VERSION 2\n#if DUCKDB_MAJOR_VERSION\n#endif",
    "a scalar that catches its error": `${THROWS.replace("Deep(); }", "try { Deep(); } catch (...) {} }")}\nauto f = ${MADE};`,
    "a scalar whose error needs no mark": `${THROWS.replace("OutOfRange", "IO")}\nauto f = ${MADE};`,
    "scalars that are marked in a loop": `${THROWS}\nvoid F() { set.AddFunction(${MADE}); for (auto &g : all) g.SetFallible(); }`,
  }),
)("nothing for %s", async ([, code]) => {
  expect(await rulesOf(withCode(code))).toEqual([]);
});

test("a scalar that throws through another function gets a warning", async () => {
  const findings = await findingsOf(withCode(`${THROWS}\nvoid F() { loader.RegisterFunction(${MADE}); }`));
  expect(findings).toMatchObject([{ rule: "abi/not-fallible", severity: "warning", line: 5 }]);
});

test("a fault in a header is an error when a source reaches it, and else a warning", async () => {
  const headers = {
    "src/include/outer.hpp": '#pragma once\n#include "inner.hpp"\n',
    "src/include/inner.hpp": `#ifndef I\n#define I\n#include "duckdb/common/fast_mem.hpp"\n${WRITE}\n${WRITE}\n#endif\n`,
  };
  const found = async (code) =>
    (await findingsOf(withCode(code, headers))).map(({ rule, severity }) => `${severity} ${rule}`);
  expect(await found('#include "outer.hpp"')).toEqual(["error abi/header-removed", "error abi/cpp-api-changed"]);
  expect(await found("")).toEqual(["warning abi/header-removed", "warning abi/cpp-api-changed"]);
});

import { expect, test } from "vitest";
import { breaksUpTo } from "../../../src/ecosystem/breaks/index.js";
import { REWRITES } from "../../../src/upgrade/cpp/index.js";
import { rewritten, SOURCE, sourceOf, upgradedCpp } from "./support.js";

test.for(REWRITES)("$mends: the example before becomes the one after", async ({ before, after }) => {
  expect(await rewritten(before)).toBe(after);
});

test("the breaks that the catalogue calls mechanical are those with a rewrite, or a mend that the compiler leads to", () => {
  const mechanical = [...breaksUpTo("v2.0.0")].flatMap(([id, { mechanical }]) => (mechanical ? id : []));
  expect(mechanical.sort()).toEqual(
    [
      ...REWRITES.map(({ mends }) => mends),
      "core-headers",
      "vector-headers",
      "cte-query",
      "function-sets",
      "identifiers",
      "name-case",
      "try-cast",
    ].sort(),
  );
});

const BIND = "ClientContext &c, TableFunctionBindInput &i, vector<LogicalType> &t";
const SCALAR = "DataChunk &args, ExpressionState &, Vector &result";

test.for(
  Object.entries({
    "comments and strings": '// output.SetCardinality(1);\nconst char *s = R"(FlatVector::GetData<int>(v)[0] = 1;)";',
    "a function that is no bind": "void Add(vector<LogicalType> &types, vector<string> &names) { names.push_back(x); }",
    "a secret's named parameters":
      'void F(CreateSecretFunction &f) { f.named_parameters["key"] = LogicalType::VARCHAR; }',
    "the project's own fields": "struct Plan { int stability; };\nvoid F(Plan &f) { f.stability = 1; }",
    "the project's own expressions": "struct Expression { int alias; };\nint F(Expression &e) { return e.alias; }",
    "a field of an unknown type": "template <class T> void F(T &f) { f.stability = 1; }",
    "a shadowed function": "void F(ScalarFunction &f) { for (auto &f : others) { f.stability = 1; } }",
    "the project's own SetCardinality":
      "struct Set { void SetCardinality(int); };\nvoid F(Set &s) { s.SetCardinality(1); }",
    "an expression's alias": 'void F(ParsedExpression &e) { e.SetAlias("a"); }',
    "a reference to another vector": "void F(DataChunk &a, Vector &b) { a.data[0].Reference(b); }",
    "a copy of a constant expression": "auto copy = make_uniq<ConstantExpression>(ConstantExpression(Value()));",
    "a bind that puts another argument in the place of one":
      "unique_ptr<FunctionData> B(ClientContext &, ScalarFunction &, vector<unique_ptr<Expression>> &a) { a[0] = Other(); }",
    "a constant that is only tried, in code for 2.0": "auto F(Value &v) { return v.DefaultTryCastAs(t); }",
    "a cast whose value is taken from its result":
      "Value F(Value &v) { auto cast = v.DefaultTryCastAs(t); return *cast; }",
    "arguments whose names are read from their aliases":
      "bool F(FunctionExpression &f) { for (auto &c : f.children) if (c->HasAlias()) return true; }",
    "a file system that knows of directories":
      "struct M : FileSystem { void Write(FileHandle &) override; void CreateDirectory(const string &) override; };",
    "a constant of unknown count": "void F(Vector &v) { v.Reference(Value(1)); }",
    "a field that is changed in place": "void F(Expression &e) { e.alias.clear(); auto &type = e.type; }",
    "names that a callee may change":
      "void G(vector<string> &n);\nvoid F(TableFunctionBindInput &i) { G(i.input_table_names); }",
    "a field that a callee changes": "void F(Expression &e) { StringUtil::Trim(e.alias); }",
    "an iterator over a struct's entries":
      "void F(Vector &v) { auto it = StructVector::GetEntries(v).begin(); use(*it); }",
    "a helper that looks like a callback": "idx_t Size(const AggregateFunction &f);\nidx_t n = Size(f);",
    "a scalar behind a pointer": 'void F() { auto p = new ScalarFunction("f", {}, t, Unknown); }',
    "states that are reached through a vector":
      "void F(Vector &v) { auto s = FlatVector::GetData<S *>(v); s[0]->n++; *s[1] = {}; }",
    "data that the project casts itself":
      "void F(Vector &v) { const_cast<int *>(FlatVector::GetData<int>(v))[0] = 1; }",
    "an overload for each release's entries": `#include "duckdb/common/vector_operations/generic_executor.hpp"
Vector &At(Vector &v) { return v; }
Vector &At(unique_ptr<Vector> &v) { return *v; }
Vector &F(Vector &v) { return At(StructVector::GetEntries(v)[0]); }`,
    "a scalar that cannot throw": `void Id(${SCALAR}) {}\nauto f = ScalarFunction("f", {}, LogicalType::ANY, Id);`,
    "a scalar that the project's helper marks": `void T(${SCALAR}) { throw 1; }
void Add(ScalarFunction f) { f.SetFallible(); }
void F() { ScalarFunction a("a", {}, LogicalType::ANY, T); Add(std::move(a)); Add(ScalarFunction({}, LogicalType::ANY, T)); }`,
    "a bind with the project's own adapter": `unique_ptr<FunctionData> B(${BIND}, vector<string> &n);\nauto b = Adapt<B>;`,
    "the branch for the older release": `#if __has_include("duckdb/common/vector/flat_vector.hpp")
void F(DataChunk &c) { c.SetChildCardinality(1); }
#else
void F(DataChunk &c) { c.SetCardinality(1); }
#endif`,
    "a choice by release that cannot be decided":
      "#ifndef NEW_DUCKDB\nvoid F(DataChunk &c) { c.SetCardinality(1); }\n#endif",
    "an edit that would drop a comment": "void F(ScalarFunction &f) { f.stability /* why */ = x; }",
  }),
)("leaves alone %s", async ([, code]) => {
  expect(await rewritten(code)).toBe(code);
});

test.for(
  Object.entries({
    "code for one platform": [
      "#ifdef _WIN32\nvoid F(DataChunk &c) { c.SetCardinality(1); }\n#endif",
      "c.SetChildCardinality(1)",
    ],
    "two that end at one place": [
      "void F(Expression &e, Expression &o) { e.return_type = o.return_type; }",
      "duckext::SetReturnType(e, duckext::ReturnType(o));",
    ],
    "a variable that is in sight again after an inner one": [
      "void F(ScalarFunction &f) { { int f = 1; } f.errors = kind; }",
      "f.SetErrorMode(kind);",
    ],
    "a macro's body": ["#define END(n) \\\n  output.SetCardinality(n + 1)", "\\\n  output.SetChildCardinality(n + 1)"],
    "a bind that is a lambda": [
      `auto b = [](${BIND}, vector<string> &n) { n = all; };`,
      "{ n = duckext::ToNames(all); }",
    ],
    "a bind that calls another": [
      `int A(${BIND}, std::vector<std::string> &);\nint B(${BIND}, vector<string> &n) { return A(c, i, t, n); }`,
      "vector<duckext::Name> &n) { return A(c, i, t, n); }",
    ],
    "a copy's bind": [
      "void B(ClientContext &, CopyFunctionBindInput &, const vector<string> &n, const vector<LogicalType> &) { use(n); }",
      "{ const auto n = duckext::ToStrings(bound_n); use(n); }",
    ],
    "data that is handed on": [
      "void F(Vector &v) { auto d = FlatVector::GetData<int>(v); Fill(d); }",
      "duckext::GetData<int>",
    ],
    "an item that is handed on": [
      "void F(Vector &v) { auto d = FlatVector::GetData<int>(v); Try(1, d[0]); }",
      "duckext::GetData",
    ],
    "data that a macro writes": [
      "#define PUT(x) d[0] = x\nint F(Vector &v) { auto d = FlatVector::GetData<int>(v); PUT(1); return d[0]; }",
      "duckext::GetData",
    ],
    "a function from the project's own factory": [
      "ScalarFunction Make();\nvoid F() { auto f = Make(); f.errors =\n  kind; }",
      "f.SetErrorMode(\n  kind);",
    ],
    "a scalar that throws further down": [
      `void Deep() { throw InvalidInputException("x"); }\nvoid T(${SCALAR}) { Deep(); }
void F() { const ScalarFunction f("f", {}, LogicalType::ANY, T); }`,
      'const ScalarFunction f = duckext::Fallible(ScalarFunction("f", {}, LogicalType::ANY, T));',
    ],
    "a bind that chooses its arguments' types": [
      `unique_ptr<FunctionData> B(ClientContext &, ScalarFunction &f, vector<unique_ptr<Expression>> &) { f.arguments[0] = t; }
void F() { add(ScalarFunction("f", {}, t, Unknown, B)); }`,
      'duckext::BindBeforeCasts(duckext::Fallible(ScalarFunction("f", {}, t, Unknown, duckext::ScalarBind<B>)))',
    ],
    "a bind whose arguments are named like the function's": [
      `unique_ptr<FunctionData> B(ClientContext &, ScalarFunction &f, vector<unique_ptr<Expression>> &arguments) { f.arguments[0] = t; }
void F() { add(ScalarFunction("f", {}, t, Unknown, B)); }`,
      "duckext::ScalarBind<B>",
    ],
    "only the bind of that class": [
      `struct A { static unique_ptr<FunctionData> Bind(ClientContext &, ScalarFunction &, vector<unique_ptr<Expression>> &); };
struct B { static int Bind(); };
void F() { use(A::Bind, B::Bind); }`,
      "use(duckext::ScalarBind<A::Bind>, B::Bind)",
    ],
  }),
)("rewrites %s", async ([, [code, part]]) => {
  expect(await rewritten(code)).toContain(part);
});

test.for([
  ["bool F(TableFilter &f) { return f.filter_type == TableFilterType::CONSTANT_COMPARISON; }", "ignores WHERE"],
  ["bool F(TableFilterSet &set) { return set.filters.empty(); }", "duckext::FilterRows"],
  ["LogicalType F(CastExpression &cast) { return cast.cast_type; }", "`TargetType`"],
  [
    'bool F(LogicalType &t) { auto &all = StructType::GetChildTypes(t); return all[0].first == "X"; }',
    "GetIdentifierName",
  ],
  ['bool F(LogicalType &t) { return StructType::GetChildName(t, 0) != "X"; }', "GetIdentifierName"],
  ['AggregateFunctionSet set("lttb");', "Give it a prefix"],
  [
    "unique_ptr<FunctionData> B(ClientContext &, ScalarFunction &f, vector<unique_ptr<Expression>> &) { f.arguments.pop_back(); } auto b = B;",
    "SetResolveTypesCallback",
  ],
])("leaves for a person, by line and with the cure: %s", async ([code, cure]) => {
  const { left, files } = await upgradedCpp({ [SOURCE]: sourceOf(code) });
  expect(files[SOURCE]).toBe(sourceOf(code));
  expect(left.filter((line) => line.startsWith(`${SOURCE}:3 `)).join()).toContain(cure);
});

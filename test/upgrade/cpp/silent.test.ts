import { expect, test } from "vitest";
import { findingsOf, projectDir } from "../../support/fixtures.js";
import { SOURCE } from "./support.js";

const found = async (code, options) =>
  (await findingsOf(projectDir("cpp", { [SOURCE]: ['extern "C"', `${code}\nextern "C"`] }), options)).map(
    ({ message }) => message,
  );

const FIELDS = "auto &fields = StructType::GetChildTypes(type);";

test.for([
  ["void F(Value v) { if (!v.DefaultTryCastAs(t)) v = Value(); }", "no longer change the value"],
  ["void F(vector<Value> &all) {\n  all[0].TryCastAs(context, t);\n}", "no longer change the value"],
  ['void F() { for (auto &field : StructType::GetChildTypes(type)) use(field.first == "X"); }', "ignores case"],
  [`void F() { ${FIELDS} use(name != fields[i].first); }`, "ignores case"],
])("validate finds what compiles on 2.0 and changes its result: %s", async ([code, words]) => {
  expect(await found(code)).toEqual([expect.stringContaining(words)]);
  expect(await found(code, { duckdb: "v1.5.6" })).toEqual([]);
});

test.for([
  "void F(Value v) { if (auto cast = v.DefaultTryCastAs(t)) v = *cast; }",
  "void F(Value v) { if (!duckext::DefaultTryCastAs(v, t)) v = Value(); }",
  `void F() { ${FIELDS} use(name == fields[i].first.GetIdentifierName()); }`,
  'void F() { for (auto &option : input.named_parameters) use(option.first == "x"); }',
  "void F(DataChunk &output) { output.SetCardinality(0); }",
])("and nothing in %s", async (code) => {
  expect(await found(code)).toEqual([]);
});

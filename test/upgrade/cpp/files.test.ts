import { expect, test } from "vitest";
import { rulesOf } from "../../support/fixtures.js";
import { HEADER, SOURCE, sourceOf, upgradedCpp } from "./support.js";

const WRITES = "void Put(Vector &v) { FlatVector::GetData<int>(v)[0] = 1; }";
const MASKS = "void Drop(Vector &v) { FlatVector::Validity(v).SetInvalid(0); }";

test("the header holds only the helpers in use, and is not written where both releases have the call", async () => {
  const { files } = await upgradedCpp({ [SOURCE]: sourceOf(WRITES) });
  expect(files[HEADER]).toContain("GetDataMutable");
  expect(files[HEADER]).not.toMatch(/Validity|Identifier|list_vector|\/\/\?/);
  const plain = await upgradedCpp({ [SOURCE]: sourceOf("void End(DataChunk &c) { c.SetCardinality(0); }") });
  expect(plain.files[HEADER]).toBeUndefined();
});

test("a later run adds helpers, and keeps what a person changed in the header", async () => {
  const { files } = await upgradedCpp({ [SOURCE]: sourceOf(WRITES) });
  const later = (header) => upgradedCpp({ [SOURCE]: files[SOURCE] + MASKS, [HEADER]: header });
  const atOnce = await upgradedCpp({ [SOURCE]: sourceOf(WRITES + MASKS) });
  expect((await later(files[HEADER])).files[HEADER]).toBe(atOnce.files[HEADER]);
  const changed = files[HEADER].replace("T *GetData(Vector &vector) {", "$& // mine");
  const [kept, added] = (await later(changed)).files[HEADER].split(changed);
  expect(kept).toBe("");
  expect(added).toContain("ValidityMutable");
  expect(added).not.toContain("GetData");
});

test("each file finds the header, and includes it outside any condition", async () => {
  const guarded = `#ifndef A_HPP\n#define A_HPP\n#include "duckdb.hpp"\n#ifdef _WIN32\n#include "w.h"\n#endif\n${WRITES}\n#endif\n`;
  const given = { "src/include/own.hpp": "", "src/deep/a.hpp": guarded };
  const withInclude = (path) =>
    guarded.replace("#ifdef", `#include "${path}"\n#ifdef`).replace("FlatVector", "duckext");
  expect((await upgradedCpp(given)).files["src/deep/a.hpp"]).toBe(withInclude("../include/duckext_compat.hpp"));
  const onPath = await upgradedCpp({ ...given, "CMakeLists.txt": ["set(", "include_directories(src/include)\nset("] });
  expect(onPath.files["src/deep/a.hpp"]).toBe(withInclude("duckext_compat.hpp"));
});

test("headers that duckdb.hpp no longer brings are included", async () => {
  const { files } = await upgradedCpp({
    [SOURCE]: sourceOf("auto n = ListVector::GetListSize(v) + Catalog::GetSystemCatalog(db);"),
  });
  expect(files[SOURCE]).toContain('#include "duckdb/catalog/catalog.hpp"\n#include "duckext_compat.hpp"\n');
  expect(files[HEADER].match(/\w+_vector\.hpp"$/gm)).toEqual(['list_vector.hpp"']);
});

test("vendored code, tests and code that has nothing to do with DuckDB stay", async () => {
  const given = {
    "third_party/lib/a.cpp": sourceOf(WRITES),
    "src/vendor/b.hpp": sourceOf(WRITES),
    "test/unit/c.cpp": sourceOf(WRITES),
    "src/sets.cpp": "void F(Sets &sets) { sets.SetCardinality(1); }",
  };
  expect((await upgradedCpp(given)).plan.changes).toEqual([]);
});

test.for([
  ["a mark, CRLF and other scripts", (text) => Buffer.from(`\ufeff// 鴨 🦆\n${text}`.replaceAll("\n", "\r\n"))],
  ["Latin-1", (text) => Buffer.from(`// größe\n${text}`, "latin1")],
  ["UTF-16", (text) => Buffer.from(`\ufeff// 鴨\n${text}`, "utf16le")],
])("every other byte stays: %s", async ([, encode]) => {
  const code = sourceOf(
    `#define PUT \\\n FlatVector::GetData<int>(v)[0] = 1\nvoid F() {\n\tScalarFunction f("f", {}, t, Unknown); // why\n}`,
  );
  const plain = await upgradedCpp({ [SOURCE]: code });
  expect(plain.files[SOURCE]).toContain("duckext::GetData<int>(v)[0] = 1\nvoid");
  expect(plain.files[SOURCE]).toContain("// why\n\tf.SetFallible();\n}");
  const { plan } = await upgradedCpp({ [SOURCE]: encode(code) });
  expect(Buffer.from(plan.changes.find(({ before }) => before).after)).toEqual(encode(plain.files[SOURCE]));
});

test.for([
  ["CMakeLists.txt", ["set(", "set(CMAKE_CXX_STANDARD 11)\nset("], /^set\(TARGET_NAME/],
  ["CMakeLists.txt", ["set(", "set(CMAKE_CXX_STANDARD 14)\nset("], /LESS 2\)\n {2}set\(CMAKE_CXX_STANDARD 14\)\nendif/],
  [
    "extension_config.cmake",
    ["SOURCE_DIR", "DONT_LINK SOURCE_DIR"],
    /endif\(\)\n.*my_ext \$\{DONT_LINK_IF_KNOWN\} SOURCE/,
  ],
  [
    SOURCE,
    ['extern "C" {', '#ifdef DUCKDB_BUILD_LOADABLE_EXTENSION\nextern "C" {'],
    /^[^#]*#include[^#]*$/,
    "#endif\n",
  ],
])("mends the build in %s: %j", async ([path, [from, to], expected, tail = ""]) => {
  const given = (await upgradedCpp({})).files[path].replace(from, to) + tail;
  const { files, dir } = await upgradedCpp({ [path]: given });
  expect(files[path]).toMatch(expected);
  expect(await rulesOf(dir)).toEqual([]);
});

test("the version macros that the code chooses by are passed to the compiler", async () => {
  const { files, dir } = await upgradedCpp({ [SOURCE]: ["extern", "#if DUCKDB_MAJOR_VERSION < 2\n#endif\nextern"] });
  expect(files["CMakeLists.txt"]).toMatch(/^add_definitions\(-DDUCKDB_MAJOR_VERSION=\$\{DUCKDB_MAJOR_VERSION\}\)\nset/);
  expect(await rulesOf(dir)).toEqual([]);
});

test("nothing is rewritten for a release from before the breaks", async () => {
  expect((await upgradedCpp({ [SOURCE]: sourceOf(WRITES) }, { release: "v1.5.6" })).plan.changes).toEqual([]);
});

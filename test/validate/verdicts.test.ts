import { expect, test } from "vitest";
import { VCPKG_COMMITS } from "../../src/ecosystem/pipeline.js";
import { findingsOf, projectDir, projectFiles } from "../support/fixtures.js";

const FILES = projectFiles("cpp");
const adding = (path, text) => ({ [path]: `${FILES[path] ?? ""}${text}\n` });
const inSource = (code) => adding("src/my_ext.cpp", code);
const inWorkflow = (line) => ({
  ".github/workflows/ci.yml": `jobs:\n  build:\n    uses: x/_extension_distribution.yml@main\n    with:\n      ${line}\n`,
});

const WRITE = "void Fill(duckdb::Vector &out) { duckdb::FlatVector::GetData<int>(out)[0] = 1; }";
const USES_RESULT = "bool Failed(duckdb::MaterializedQueryResult &rows);";
const bind = (names) =>
  `int Bind(ClientContext &, TableFunctionBindInput &, vector<LogicalType> &, vector<${names}> &) { return 0; }`;
const PASSES_BIND = 'TableFunction rows("rows", {}, Scan, Bind);';
const BROKEN = ["error abi/cpp-api-changed"];

const verdicts = async (changes) =>
  (await findingsOf(projectDir("cpp", changes))).map(({ severity, rule }) => `${severity} ${rule}`);

test.for([
  [
    "a removed class that the project defines again",
    inSource(`namespace duckdb { using MaterializedQueryResult = QueryResult; }\n${USES_RESULT}`),
    [],
  ],
  ["an alias of a removed class", inSource(`using MaterializedQueryResult = duckdb::MaterializedQueryResult;`), BROKEN],
  [
    "a bind with an overload for each release",
    inSource([bind("string"), bind("Identifier"), PASSES_BIND].join("\n")),
    [],
  ],
  ["a bind for the older release alone", inSource([bind("string"), PASSES_BIND].join("\n")), BROKEN],
  ["a chunk that is given no rows", inSource("void Scan(DataChunk &output) { output.SetCardinality(0); }"), []],
  [
    "a list that `DBConfig` has lost",
    inSource("void Add(DBConfig &config) { config.optimizer_extensions.clear(); }"),
    BROKEN,
  ],
  ["a sketch that nothing builds or includes", { "design/idea.hpp": WRITE, "design/idea.cpp": WRITE }, []],
  ["a header elsewhere that a source includes", { "lib/fill.hpp": WRITE, ...inSource('#include "fill.hpp"') }, BROKEN],
  [
    "a source of a glob from which another may be removed",
    {
      ...inSource(WRITE),
      "src/native.cpp": "",
      "CMakeLists.txt": `file(GLOB FOUND src/*.cpp)\nif(EMSCRIPTEN)\nlist(REMOVE_ITEM FOUND \${CMAKE_CURRENT_SOURCE_DIR}/src/native.cpp)\nendif()\nset(ALL \${FOUND})\n${FILES["CMakeLists.txt"].replace("src/my_ext.cpp", "${ALL}")}`,
    },
    BROKEN,
  ],
  ["the registry's own vcpkg", inWorkflow("vcpkg_url: https://github.com/Microsoft/vcpkg"), []],
  ["the registry's own vcpkg commit", inWorkflow(`vcpkg_commit: ${VCPKG_COMMITS[0].commit}`), []],
  [
    "an older vcpkg commit",
    inWorkflow(`vcpkg_commit: ${VCPKG_COMMITS[1].commit}`),
    ["warning workflow/setting-not-in-descriptor"],
  ],
  ["a packed struct", inSource("struct __attribute__((packed)) Header { char kind; };"), ["error portability/c-name"]],
  ["an array of a constant size", inSource("void F() { const int size = 4; int cells[size]; }"), []],
  [
    "an array whose size is a template's",
    inSource("template <class T, int size = 4> void F() { int cells[size]; }"),
    [],
  ],
  [
    "an array of a variable size, but not for MSVC",
    inSource("#ifndef _MSC_VER\nvoid F(int n) { int cells[n]; }\n#endif"),
    [],
  ],
  [
    "named fields in C++20",
    { ...inSource("Point p = {.x = 1};"), ...adding("CMakeLists.txt", "set(CMAKE_CXX_STANDARD 20)") },
    [],
  ],
  ["a source past the size limit", { "src/table.hpp": " ".repeat(1_100_000) }, ["warning source/not-read"]],
  ["a source with CR line ends", { "src/table.hpp": "// One\rint two;\r" }, ["warning source/not-read"]],
  ["a C source past the size limit", { "src/parser.c": " ".repeat(1_100_000) }, ["note source/not-read"]],
])("%s", async ([, changes, expected]) => {
  expect(await verdicts(changes)).toEqual(expected);
});

test.for(["#include <endian.h>", "void Flush() { fdatasync(1); }"])("macOS lacks what %j needs", async (code) => {
  const [{ message }] = await findingsOf(projectDir("cpp", inSource(`#ifndef _WIN32\n${code}\n#endif`)));
  expect(message).toMatch(/fails on osx_arm64\.$/);
});

import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { choosePrecompiled, leadingHeaders } from "../../src/compile/precompiled.js";
import { tempDir } from "../support/files.js";

const duckdb = tempDir({ "src/include/duckdb.hpp": "", "src/include/duckdb/more.hpp": "" });

test.for([
  [
    '\ufeff// Note\r\n#include <vector>\r\n#include "duckdb.hpp"\r\n#include "duckdb/more.hpp"\r\nint x;',
    ["duckdb.hpp", "more.hpp"],
  ],
  ['#define DUCKDB_EXTENSION_MAIN\n#include "guarded.hpp"\n#include "duckdb/more.hpp"', ["duckdb.hpp"]],
  ['#include "circle.hpp"\n#include "duckdb.hpp"', ["duckdb.hpp"]],
  ['/* #include "duckdb.hpp" */\n// #include "duckdb.hpp"\nduckdb::Value v;', []],
  ['#include "leaning.hpp"\n#include "duckdb.hpp"', []],
  ['#if 0\n#include "duckdb.hpp"\n#endif', []],
  ['#define private public\n#include "duckdb.hpp"', []],
  ['#include <windows.h>\n#include "duckdb.hpp"', []],
])("%j starts with %j", ([text, expected]) => {
  const dir = tempDir({
    "a.cpp": text,
    "guarded.hpp": '#ifndef G\n#define G\n#include "duckdb.hpp"\nclass A;\n#endif',
    "circle.hpp": '#pragma once\n#include "circle.hpp"',
    "leaning.hpp": "duckdb::Value Make();",
  });
  const found = leadingHeaders(join(dir, "a.cpp"), [join(duckdb, "src", "include")], duckdb);
  expect(found.map((path) => basename(path))).toEqual(expected);
});

test("no source is given a header that it does not start with", () => {
  const leading = new Map(Object.entries({ a: ["x", "y", "z"], b: ["w", "x"], c: ["x", "y"], d: [] }));
  expect(choosePrecompiled(leading)).toEqual({ headers: ["x", "y"], sources: ["a", "c"] });
  expect(choosePrecompiled(new Map())).toEqual({ headers: [], sources: [] });
});

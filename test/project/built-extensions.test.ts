import { expect, test } from "vitest";
import { builtExtensions } from "../../src/project/built-extensions.js";
import { Project } from "../../src/project/project.js";
import { Files } from "../../src/tree/files.js";
import { memoryTree } from "../../src/tree/listed.js";
import { projectFiles } from "../support/fixtures.js";

function built(flavour, make = "", config = "") {
  const files = projectFiles(flavour);
  files.Makefile = `${make}\n${files.Makefile}`;
  if (config) files["extension_config.cmake"] += `${config}\n`;
  const tree = memoryTree(Object.entries(files).map(([path, content]) => ({ path, content })));
  return builtExtensions(new Project(new Files(tree, ".")));
}

test("a C++ build has its own extension and DuckDB's defaults", () => {
  const { has } = built("cpp");
  expect(["my_ext", "parquet", "core_functions", "json"].map(has)).toEqual([true, true, true, false]);
});

test.for([
  ["CORE_EXTENSIONS='tpch;json'", "", true],
  ["DEFAULT_TEST_EXTENSION_DEPS=json;", "", true],
  ["DEFAULT_TEST_EXTENSION_DEPS=json\nBUILD_EXTENSION_TEST_DEPS=none", "", false],
  ["FULL_TEST_EXTENSION_DEPS=json", "", false],
  ["FULL_TEST_EXTENSION_DEPS=json\nBUILD_EXTENSION_TEST_DEPS=full", "", true],
  ["CORE_EXTENSIONS=$(shell cat list)", "", undefined],
  ['EXT_FLAGS=-DBUILD_EXTENSIONS="json"', "", undefined],
  ["EXT_FLAGS=-DJOBS=$(shell nproc)", "", false],
  ["", "duckdb_extension_load(json)", true],
  ["", "if(NOT EMSCRIPTEN)\nduckdb_extension_load(json)\nendif()", undefined],
  ["", "include(duckdb/.github/config/in_tree_extensions.cmake)", undefined],
])("with %j in the Makefile and %j in the config, json is built: %s", ([make, config, expected]) => {
  expect(built("cpp", make, config).has("json")).toBe(expected);
});

test("nothing is known to be missing where DuckDB is not built", () => {
  expect(["my_ext", "json"].map(built("rust").has)).toEqual([true, undefined]);
});

import { expect, test } from "vitest";
import { projectDir, projectFiles, rulesOf } from "../support/fixtures.js";

const PATH = "test/sql/my_ext.test";
const FILES = projectFiles("cpp");
const starting = (lines) => ({ [PATH]: `${lines}\n\n${FILES[PATH]}` });
const inMakefile = (lines) => ({ Makefile: `${lines}\n${FILES.Makefile}` });
const inTestConfig = (variables) => ({
  "description.yml": ["license:", `test_config: '${JSON.stringify({ test_env_variables: variables })}'\n  license:`],
});
const GATED = starting("require-env SERVER");
const ALL = ["tests/all-skipped"];

test.for([
  ["every file needs a variable", GATED, ALL],
  ["one file needs none", { ...GATED, "test/sql/other.test": FILES[PATH] }, []],
  ["the descriptor sets it", { ...GATED, ...inTestConfig({ SERVER: "1" }) }, []],
  ["the descriptor sets another value", { ...starting("require-env SERVER 2"), ...inTestConfig({ SERVER: "1" }) }, ALL],
  ["the Makefile exports it", { ...GATED, ...inMakefile("export SERVER = $(shell hostname)") }, []],
  ["GitHub sets it", starting("require-env CI"), []],
  ["a query runs before it is needed", { [PATH]: `${FILES[PATH]}\nrequire-env SERVER\n` }, []],
  ["the Makefile turns the tests off", { ...GATED, ...inMakefile("SKIP_TESTS=1") }, ["tests/switched-off"]],
  ["the descriptor turns them off", inTestConfig({ SKIP_TESTS: "1" }), ["tests/switched-off"]],
  ["one platform turns them off", inMakefile("ifeq ($(DUCKDB_PLATFORM),osx_arm64)\nSKIP_TESTS=1\nendif"), []],
  ["an extension is not built", starting("require delta"), ["tests/require-not-built"]],
  ["it is built for the tests", { ...starting("require json"), ...inMakefile("DEFAULT_TEST_EXTENSION_DEPS=json") }, []],
  ["the requirement is no extension", starting("require notwindows\n\nrequire parquet"), []],
])("tests that never run: %s", async ([, changes, expected]) => {
  expect(await rulesOf(projectDir("cpp", changes))).toEqual(expected);
});

test("the runner for Rust and C can install a core extension", async () => {
  expect(await rulesOf(projectDir("rust", starting("require delta")))).toEqual([]);
});

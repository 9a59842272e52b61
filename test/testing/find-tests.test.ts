import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findTests } from "../../src/testing/find-tests.js";
import { tempDir } from "../support/files.js";

const FILES = ["Makefile", "other.test", "test/CMakeLists.txt", "test/z.test", "test/sql/b.test", "test/sql/a.test"];
const PASSED_OVER = ["test/sql/.#a.test", "test/sql/c.test_slow", "test/README.md"];
const project = () => tempDir(Object.fromEntries([...FILES, ...PASSED_OVER].map((path) => [path, ""])));

test("a project's tests are the .test files below test/, each once", () => {
  const root = project();
  symlinkSync(root, join(root, "test", "up"));
  expect(findTests([root])).toEqual({ root, files: ["test/sql/a.test", "test/sql/b.test", "test/z.test"] });
});

test("files and folders lead to their project", () => {
  const root = project();
  const given = ["test/z.test", "test"].map((path) => join(root, path));
  expect(findTests(given)).toEqual({ root, files: ["test/z.test", "test/sql/a.test", "test/sql/b.test"], named: true });
});

test.for([":7", ":7:1"])("a failure's place, ending in %s, names its file", (place) => {
  expect(findTests([join(project(), `test/z.test${place}`)]).files).toEqual(["test/z.test"]);
});

test("the tests of a PROJ_DIR or a build_directory are in that folder", () => {
  const Makefile = "PROJ_DIR := $(CURDIR)/plugin/\ninclude extension-ci-tools/makefiles/duckdb_extension.Makefile\n";
  const byMakefile = tempDir({ Makefile, "plugin/CMakeLists.txt": "", "plugin/test/sql/a.test": "" });
  expect(findTests([byMakefile])).toEqual({ root: byMakefile, files: ["plugin/test/sql/a.test"] });
  const descriptor = "extension:\n  name: a\nrepo:\n  build_directory: ext\n";
  const home = tempDir({ "description.yml": descriptor, "ext/Makefile": "", "ext/test/sql/a.test": "" });
  expect(findTests([home])).toEqual({ root: join(home, "ext"), files: ["test/sql/a.test"] });
});

test("a missing path and a second project are refused", () => {
  expect(() => findTests([join(project(), "absent.test")])).toThrow("does not exist");
  expect(() => findTests([project(), project()])).toThrow("different projects");
});

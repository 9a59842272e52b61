import { join } from "node:path";
import { expect, test } from "vitest";
import { findRoot } from "../../src/project/find-root.js";
import { findTests } from "../../src/testing/find-tests.js";
import { tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { duckext } from "../support/run.js";

const MAKEFILE = "include extension-ci-tools/makefiles/c_api_extensions/base.Makefile\n";

test.for([
  ["a source folder", { "a/Makefile": MAKEFILE, "a/b/c/x.c": "" }, "a"],
  ["a folder with a CMakeLists.txt", { "a/Makefile": MAKEFILE, "a/b/c/CMakeLists.txt": "" }, "a"],
  ["a vendored library", { "a/Makefile": MAKEFILE, "a/b/Makefile": "all:\n", "a/b/c/x.c": "" }, "a"],
  ["the nearer of two extensions", { "a/Makefile": MAKEFILE, "a/b/Makefile": MAKEFILE, "a/b/c/x": "" }, "a/b"],
  ["a repository with a build of its own", { "a/.git/HEAD": "", "a/Cargo.toml": "", "a/b/c/x": "" }, "a"],
  ["a repository inside an extension", { "a/Makefile": MAKEFILE, "a/b/.git": "", "a/b/c/x": "" }, "a/b/c"],
  ["a folder under an unrelated Makefile", { "a/Makefile": "all:\n", "a/b/c/Cargo.toml": "" }, "a/b/c"],
])("the root is found from %s", ([, files, root]) => {
  const dir = tempDir(files);
  expect(findRoot(join(dir, "a/b/c"))).toBe(join(dir, root));
});

test("validate, init and test mean the whole project in a subfolder", () => {
  const root = projectDir("c");
  const cwd = join(root, "src");
  const [target] = JSON.parse(duckext(["validate", "--format", "json"], { cwd }).stdout).targets;
  expect(target).toMatchObject({ path: "..", name: "my_ext" });
  expect(duckext(["init", "--yes"], { cwd }).stderr).toContain("description.yml` exists");
  expect(findTests([cwd])).toEqual({ root, files: ["test/sql/my_ext.test"] });
});

import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { filesRead } from "../../src/compile/files-read.js";
import { writeFiles } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { duckext } from "../support/run.js";
import { needs } from "../support/tools.js";

beforeEach((context) => needs(context, "cmake", "cc"));

const ENTRY = '#include <stdio.h>\n#include "target/a b.h"\nint my_ext_init_c_api(void) { return 1; }\n';
const project = (more) =>
  projectDir("c", { "src/my_ext.c": ENTRY, "src/target/a b.h": "", "src/unused.h": "", ...more });
const build = (cwd, env) => duckext(["build"], { cwd, env });

test("a library that an earlier build left is not taken for this one's", () => {
  const dir = project();
  const first = build(dir);
  expect(first.status, first.stderr).toBe(0);
  expect(first.stderr).not.toContain("Warning");
  appendFileSync(join(dir, "CMakeLists.txt"), "set_target_properties(my_ext PROPERTIES OUTPUT_NAME other)\n");
  expect(build(dir)).toMatchObject({ status: 1, stderr: expect.stringMatching(/only `(?:lib)?other\./) });
});

test.for(["Ninja", "Unix Makefiles"])("with %s, the files that a failed build read are known", (generator, context) => {
  needs(context, generator === "Ninja" ? "ninja" : "make");
  const dir = project({ "src/bad.c": "", "CMakeLists.txt": ["src/my_ext.c", "src/my_ext.c src/bad.c"] });
  const env = { CMAKE_GENERATOR: generator };
  build(dir, env);
  const { stderr } = build(writeFiles(dir, { "src/bad.c": "not C\n" }), env);
  expect(stderr).toContain("bad.c:1");
  expect(stderr).not.toContain("-DDUCKDB_EXTENSION_NAME");
  const read = ["CMakeLists.txt", "src/bad.c", "src/my_ext.c", "src/target/a b.h"];
  expect(filesRead({ root: dir }).sort()).toEqual(read.map((file) => join(dir, file)));
});

test("files of the user's in the place of CMake's folder are left whole", () => {
  const dir = project({ "build/duckext/release/cmake/notes.md": "mine" });
  expect(build(dir)).toMatchObject({ status: 2, stderr: expect.stringContaining("did not make what is there") });
  expect(readFileSync(join(dir, "build/duckext/release/cmake/notes.md"), "utf8")).toBe("mine");
});

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { summarizeProject } from "../../src/project/summary.js";
import { tempDir } from "../support/files.js";
import { DESCRIPTOR, findingsOf, PINNED, projectDir, projectFiles, rulesOf } from "../support/fixtures.js";
import { commitAll, duckext, mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

const BELOW = DESCRIPTOR.replace(`ref: ${PINNED}`, "ref: main\n  build_directory: native/ext");

/** The C project in `native/ext`, with the repository's own files at the root. */
function nested(descriptorPath, changes = {}) {
  const { "description.yml": _, LICENSE, ".gitmodules": modules, ...build } = { ...projectFiles("c"), ...changes };
  const moved = Object.entries(build).map(([path, text]) => [`native/ext/${path}`, text]);
  const gitmodules = modules.replace("path = ", "path = native/ext/");
  const dir = tempDir({ ...Object.fromEntries(moved), LICENSE, ".gitmodules": gitmodules, [descriptorPath]: BELOW });
  commitAll(dir);
  return dir;
}

describe.for([
  ["description.yml", "."],
  ["description.yml", "native/ext"],
  ["description.yml", "native/ext/src"],
  ["native/ext/description.yml", "native/ext"],
])("with a build_directory in %s, from %s", ([descriptorPath, from]) => {
  test("validate reads the build there, and the licence at the root", async () => {
    expect(await rulesOf(join(nested(descriptorPath), from))).toEqual([]);
    const renamed = nested(descriptorPath, { Makefile: projectFiles("c").Makefile.replace("my_ext", "other") });
    expect(await findingsOf(join(renamed, from))).toMatchObject([{ file: expect.stringMatching(/ext\/Makefile$/) }]);
  });

  test("the commands that build find the folder and the descriptor", () => {
    const dir = nested(descriptorPath);
    const expected = { root: join(dir, "native/ext"), home: dir, version: "0.1.0" };
    expect(summarizeProject(join(dir, from))).toMatchObject(expected);
  });
});

test("a build_directory that the repository lacks is an error", async () => {
  expect(await rulesOf(projectDir("c", { "description.yml": BELOW }))).toContain("repo/build-directory");
});

test("a C++ project's tests lie beside its PROJ_DIR", () => {
  const { Makefile, "description.yml": descriptor, ...rest } = projectFiles("cpp");
  const moved = Object.fromEntries(Object.entries(rest).map(([path, text]) => [`ext/${path}`, text]));
  const makefile = Makefile.replace(/^PROJ_DIR.*/m, "$&ext/");
  expect(summarizeProject(tempDir({ ...moved, Makefile: makefile, "description.yml": descriptor })).testDir).toBe(
    "ext/test",
  );
});

test("the tests get the variables that make exports", (context) => {
  needs(context, "make");
  const Makefile = `EXTENSION_NAME = my_ext
export DATA = $(CURDIR)/data
LATER = a;b
export LATER GONE
GONE = 1
unexport GONE
PRIVATE = 1
export HOME ?= elsewhere
export BUILT := $(shell date)
test_release: export MODE = ci
release: export OTHER = 1
test_release:
\t@env
`;
  const dir = tempDir({ Makefile });
  const { variables, unknown } = summarizeProject(dir).testEnvironment();
  expect([Object.keys(variables).sort(), unknown]).toEqual([["DATA", "HOME", "LATER", "MODE"], ["BUILT"]]);
  const real = mustRun("make", ["test_release"], { cwd: dir }).split("\n");
  expect(real).toEqual(expect.arrayContaining(Object.entries(variables).map((pair) => pair.join("="))));
});

test("a descriptor that links out of the project is named, and not read", async () => {
  const dir = projectDir("c", { "description.yml": null });
  symlinkSync(
    join(tempDir({ "secret.yml": "extension:\n  name: secret\n" }), "secret.yml"),
    join(dir, "description.yml"),
  );
  const expected = [{ rule: "yaml/unreadable", severity: "warning", message: expect.stringContaining("is a link") }];
  expect(await findingsOf(dir)).toMatchObject(expected);
  commitAll(dir);
  expect(await findingsOf(dir, { ref: "HEAD" })).toEqual(
    expect.arrayContaining([expect.objectContaining(expected[0])]),
  );
  expect(duckext(["validate", dir]).stdout).not.toContain("secret");
});

import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { diskTree } from "../../src/tree/disk.js";
import { walk } from "../../src/tree/walk.js";
import { tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, findingsOf, PINNED, projectDir, projectFiles, rulesOf } from "../support/fixtures.js";
import { commitAll, duckext, git } from "../support/run.js";

const ON_MAIN = DESCRIPTOR.replace(PINNED, "main");
const errorsOf = async (...args) =>
  (await findingsOf(...args)).filter(({ severity }) => severity === "error").map(({ rule }) => rule);

test("the working tree, the index and a commit are each read for what they hold", async () => {
  const dir = projectDir("c", { "description.yml": ON_MAIN.replace("MIT", "Committed") });
  commitAll(dir);
  git(writeFiles(dir, { "description.yml": ON_MAIN.replace("0.1.0", "staged") }), "add", "--all");
  writeFiles(dir, { "description.yml": ON_MAIN });
  const status = git(dir, "status", "--porcelain");
  expect(await errorsOf(dir)).toEqual([]);
  expect(await errorsOf(dir, { staged: true })).toEqual(["version/not-a-version"]);
  expect(await errorsOf(dir, { ref: "HEAD" })).toEqual(["license/not-spdx"]);
  expect(await errorsOf(join(dir, "description.yml"), { ref: "main" })).toEqual(["license/not-spdx"]);
  expect(git(dir, "status", "--porcelain")).toBe(status);
});

test("a commit that predates the Makefile, or lacks a source, is stopped", async () => {
  const dir = tempDir({ "README.md": "" });
  const first = commitAll(dir);
  commitAll(writeFiles(dir, { ...projectFiles("rust"), "description.yml": ON_MAIN, ".gitignore": "src" }));
  expect(await errorsOf(dir, { ref: first })).toEqual(["make/missing"]);
  expect(await errorsOf(dir, { ref: "HEAD" })).toEqual(["cargo/file-missing"]);
});

test("a project in a subfolder, with links and unusual names, reads the same from git", async () => {
  const root = tempDir();
  const dir = writeFiles(join(root, "pröj ect"), { ...projectFiles("c"), "test/sql/é \n.test": "require quack\n" });
  renameSync(join(dir, "Makefile"), join(dir, "real.mk"));
  symlinkSync("real.mk", join(dir, "Makefile"));
  commitAll(root);
  const withoutSubmodule = async (options) =>
    (await findingsOf(dir, options)).filter(({ rule }) => rule !== "repo/submodule-missing");
  expect(await withoutSubmodule()).toMatchObject([{ rule: "tests/template-require" }]);
  expect(await withoutSubmodule({ ref: "HEAD" })).toEqual(await withoutSubmodule());
  expect(await withoutSubmodule({ staged: true })).toEqual(await withoutSubmodule());
});

test("an invented hash is shown with the commit that shares its first seven digits", async () => {
  const dir = projectDir("c");
  const hash = commitAll(dir);
  writeFiles(dir, { "description.yml": DESCRIPTOR.replace(PINNED.slice(0, 7), hash.slice(0, 7)) });
  expect(await findingsOf(dir)).toMatchObject([
    { rule: "repo/ref-not-found", help: expect.stringContaining(hash), fixable: false },
  ]);
});

test("a clone that may merely lack the commit, and an archive, give no error", async () => {
  const origin = projectDir("c");
  commitAll(origin);
  commitAll(origin);
  const cloned = (...flags) => {
    const dir = tempDir();
    git(dir, "clone", "--quiet", ...flags, pathToFileURL(origin).href, ".");
    return dir;
  };
  expect(await rulesOf(cloned())).toEqual(["repo/ref-not-found"]);
  expect(await rulesOf(cloned("--depth=1"))).toEqual([]);
  expect(await rulesOf(cloned("--single-branch"))).toEqual([]);
  expect(await rulesOf(writeFiles(join(origin, "unpacked"), projectFiles("c")))).toEqual([]);
});

test("git tells a tag from a branch and from an abbreviated hash", async () => {
  const dir = projectDir("c");
  commitAll(dir);
  git(dir, "tag", "decafbad");
  git(dir, "branch", "v1.5");
  const pinning = (ref) => rulesOf(writeFiles(dir, { "description.yml": DESCRIPTOR.replace(PINNED, ref) }));
  expect([await pinning("decafbad"), await pinning("v1.5")]).toEqual([["repo/ref-tag"], ["repo/ref-branch"]]);
});

test("a revision that names nothing, or looks like an option, and a folder outside git are refused", async () => {
  const dir = projectDir("c");
  await expect(validate(dir, { ref: "HEAD" })).rejects.toThrow(/--ref needs a git repository/);
  await expect(validate(dir, { staged: true })).rejects.toThrow(/--staged needs a git repository/);
  commitAll(dir);
  for (const ref of ["nope", "--all", ""]) await expect(validate(dir, { ref })).rejects.toThrow(/names no commit/);
});

test("without git on the PATH, a project in a repository is still checked", () => {
  const dir = projectDir("c");
  commitAll(dir);
  expect(duckext(["validate", dir], { env: { PATH: "" } }).status).toBe(0);
  expect(duckext(["validate", dir, "--staged"], { env: { PATH: "" } }).stderr).toMatch(
    /needs git, which is not installed/,
  );
});

test("the walk follows no link, and lists neither build output nor submodules", () => {
  const skipped = ["target", "build", "src/build", "node_modules", "duckdb", ".git", "vendor/declared"];
  const dir = tempDir({
    "src/duckdb/a.c": "",
    "vendor/cloned/.git": "",
    "vendor/cloned/a.c": "",
    ...Object.fromEntries(skipped.map((path) => [`${path}/a.c`, ""])),
  });
  symlinkSync(".", join(dir, "loop"));
  symlinkSync("self", join(dir, "self"));
  symlinkSync("nowhere", join(dir, "dangling.c"));
  const tree = diskTree(dir);
  const listed = [];
  const list = (path) => listed.push(path) && tree.list(path);
  expect(walk({ ...tree, list }, ["vendor/declared"]).files).toEqual(["src/duckdb/a.c"]);
  expect(listed.filter((path) => skipped.includes(path))).toEqual([]);
});

test("the descriptor is found in the usual folders, past another tool's file, or is named", async () => {
  for (const path of [
    "community-extension/description.yml",
    "docs/community/description.yml",
    "extensions/my_ext/description.yml",
  ]) {
    const dir = projectDir("c", {
      "description.yml": "title: Another tool's\n",
      [path]: DESCRIPTOR.replace("MIT", "Mine"),
    });
    expect(await findingsOf(dir)).toMatchObject([{ rule: "license/not-spdx", file: join(dir, path) }]);
    rmSync(join(dir, path));
    expect(await rulesOf(dir)).toEqual(["descriptor/not-found"]);
    expect(await rulesOf(dir, { descriptor: join(projectDir("c"), "description.yml") })).toEqual([]);
  }
});

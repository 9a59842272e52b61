import { join } from "node:path";
import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, findingsOf, PINNED, projectFiles, rulesOf } from "../support/fixtures.js";
import { commitAll, duckext, git } from "../support/run.js";

const GOOD = DESCRIPTOR.replace(PINNED, "main");
const BAD = GOOD.replace("MIT", "Mine");
const SOURCE = projectFiles("cpp")["src/my_ext.cpp"];
const writer = (name) => `void ${name}(Vector &out) { FlatVector::GetData<int>(out)[0] = 1; }\n`;
const OLD = { ...projectFiles("cpp"), "description.yml": BAD, "src/my_ext.cpp": SOURCE + writer("First") };
const SINCE = { since: "HEAD" };

function changed(changes, before = OLD) {
  const dir = tempDir(before);
  commitAll(dir);
  return writeFiles(dir, changes);
}

test.for([
  ["nothing that is checked", { "README.md": "Hello" }],
  ["lines above", { "description.yml": `# One\n# Two\n${BAD}`, "src/my_ext.cpp": `\n\n${OLD["src/my_ext.cpp"]}` }],
  ["the rest of the line", { "src/my_ext.cpp": `${SOURCE}  ${writer("Renamed")}` }],
  [
    "the file that holds the line",
    { "src/my_ext.cpp": `${SOURCE}#include "w.hpp"\n`, "src/w.hpp": `// duckdb\n${writer("First")}` },
  ],
])("a change to %s brings no finding", async ([, changes]) => {
  expect((await validate(changed(changes), SINCE)).summary).toEqual({ errors: 0, warnings: 0, notes: 0, older: 2 });
});

test("one more fault of an old kind is found at its own line, and one fewer is none", async () => {
  const text = SOURCE + writer("Second") + writer("First");
  expect(await findingsOf(changed({ "src/my_ext.cpp": text }), SINCE)).toMatchObject([
    { rule: "abi/cpp-api-changed", line: SOURCE.split("\n").length, message: expect.not.stringContaining("more like") },
  ]);
  expect(
    await rulesOf(changed({ "src/my_ext.cpp": SOURCE + writer("First") }, { ...OLD, "src/my_ext.cpp": text }), SINCE),
  ).toEqual([]);
});

test("a rule that judges the index in its own way finds nothing new in an unchanged one", async () => {
  const dir = changed({});
  const rules = await rulesOf(dir, { staged: true });
  expect(rules).toContain("repo/submodule-missing");
  expect(await rulesOf(dir, { ...SINCE, staged: true })).toEqual([]);
});

test("another wrong value is a new finding", async () => {
  expect(await rulesOf(changed({ "description.yml": BAD.replace("Mine", "Ours") }), SINCE)).toEqual([
    "license/not-spdx",
  ]);
});

test("a fault is new when it stops one more platform, and not when it stops one fewer", async () => {
  const excluding = (platforms) => ({ "description.yml": GOOD.replace("wasm_mvp;", `${platforms}wasm_mvp;`) });
  const posix = (platforms) => ({ ...OLD, "src/my_ext.cpp": `#include <poll.h>\n${SOURCE}`, ...excluding(platforms) });
  const [fewer, more] = ["windows_amd64;", ""];
  expect(await rulesOf(changed(excluding(more), posix(fewer)), SINCE)).toEqual(["portability/header"]);
  expect(await rulesOf(changed(excluding(fewer), posix(more)), SINCE)).toEqual([]);
});

test("every finding is new in a first commit, and in the commit that brings the project", async () => {
  const files = { ...projectFiles("c"), "description.yml": BAD };
  delete files["test/sql/my_ext.test"];
  const unborn = tempDir(files);
  git(unborn, "init", "--quiet");
  for (const dir of [unborn, changed(files, { "README.md": "" })])
    expect(await rulesOf(dir, SINCE)).toEqual(await rulesOf(dir));
});

test("a named descriptor is compared with its own history, and has none outside the repository", async () => {
  const dir = changed({}, { ...OLD, "meta/mine.yml": BAD });
  const named = (descriptor) => rulesOf(dir, { ...SINCE, descriptor });
  expect(await named(join(dir, "meta/mine.yml"))).toEqual([]);
  writeFiles(dir, { "meta/mine.yml": BAD.replace("Mine", "Ours") });
  expect(await named(join(dir, "meta/mine.yml"))).toEqual(["license/not-spdx"]);
  expect(await named(join(tempDir({ "mine.yml": BAD }), "mine.yml"))).toEqual(["license/not-spdx"]);
});

test("in a registry each entry is compared with itself", async () => {
  const bad = DESCRIPTOR.replace("MIT", "Mine");
  const dir = changed(
    { "extensions/other/description.yml": bad.replaceAll("my_ext", "other") },
    { "extensions/my_ext/description.yml": bad },
  );
  const { targets } = await validate(dir, SINCE);
  expect(targets.map(({ name, findings }) => [name, findings.length])).toEqual([
    ["my_ext", 0],
    ["other", 1],
  ]);
});

test("the command counts the older findings in one line, and fails only on new ones", () => {
  const cwd = changed({});
  expect(duckext(["validate", "--since", "HEAD", "--quiet"], { cwd })).toMatchObject({
    status: 0,
    stdout: "Not shown: 2 older findings that HEAD already had (2 errors). A plain `duckext validate` lists them.\n",
  });
  commitAll(writeFiles(cwd, { "description.yml": BAD.replace("Mine", "Ours") }));
  expect(duckext(["validate", "--ref", "HEAD", "--since", "HEAD~"], { cwd }).status).toBe(1);
});

test("a revision that does not exist is refused, even where nothing is found", async () => {
  const clean = { "description.yml": DESCRIPTOR };
  await expect(validate(changed({}, clean), { since: "nowhere" })).rejects.toThrow(/`nowhere` names no commit/);
  await expect(validate(tempDir(clean), SINCE)).rejects.toThrow(/--since needs a git repository/);
});

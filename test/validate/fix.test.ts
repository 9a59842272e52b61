import { chmodSync, lstatSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { planFixes, writeFixes } from "../../src/validate/fix.js";
import { writeFiles } from "../support/files.js";
import { DESCRIPTOR, descriptorFile, PINNED, projectDir, projectFiles } from "../support/fixtures.js";
import { commitAll, duckext, git } from "../support/run.js";

const WASM = "wasm_mvp;wasm_eh;wasm_threads";
const DESCRIPTION = "Answers one question";

async function fixed(path, file = path) {
  writeFixes((await planFixes([path], {})).changes);
  expect((await planFixes([path], {})).changes).toEqual([]);
  return readFileSync(file, "utf8");
}

const FIXES = [
  [WASM, "wasm_mvp, wasm_eh # why", "wasm_mvp;wasm_eh # why"],
  [WASM, "'wasm_mvp; wasm_eh'", "'wasm_mvp;wasm_eh'"],
  [WASM, '"wasm_eh;wasm"', '"wasm_eh;wasm_mvp;wasm_threads"'],
  [WASM, "[wasm, osx_arm64] # why", `"${WASM};osx_arm64" # why`],
  [WASM, ">-\n    wasm_mvp;\n    wasm_eh", '"wasm_mvp;wasm_eh"'],
  [
    ` ${WASM}`,
    " # 🦆\n    - wasm_mvp # slow\n    # too big\n    - wasm_eh",
    ' "wasm_mvp;wasm_eh"\n  # 🦆\n  # slow\n  # too big',
  ],
  ["rust;python3", "python3; rust", "python3;rust"],
  ["license: MIT", "licence: mit", "license: MIT"],
  ["MIT", "apache-2.0 or mit", "Apache-2.0 OR MIT"],
  ["myorg/my-ext", "https://github.com/myorg/my-ext.git", "myorg/my-ext"],
  ["0.1.0", "0123456", '"0123456"'],
  ["name: my_ext", "name: off", 'name: "off"'],
  [DESCRIPTION, "Ducks: é 🦆", '"Ducks: é 🦆"'],
  [DESCRIPTION, `[It's](x) "here"`, `'[It''s](x) "here"'`],
];

test.for(FIXES)("in the place of %j, %j becomes %j, and every other byte stays", async ([place, bad, good]) => {
  for (const save of [(text) => text, (text) => `\ufeff# 日本語\n${text}`.replaceAll("\n", "\r\n")]) {
    expect(await fixed(descriptorFile(save(DESCRIPTOR.replace(place, bad))))).toBe(
      save(DESCRIPTOR.replace(place, good)),
    );
  }
});

test.for([
  ["MIT", "BSL 1.1"],
  ["MIT", "GPL-3.0"],
  ["my_ext", "my-ext"],
  ["wasm_eh", "wasm_e"],
  [PINNED, "5f0c9a7"],
  ["myorg/my-ext", "https://gitlab.com/myorg/my-ext"],
  ["license: MIT", "license: MIT\n  licence: ISC"],
  [DESCRIPTION, "Ducks: all # of them"],
  [DESCRIPTION, "Ducks: all\n    of them"],
  [`${WASM}\n  requires_toolchains: rust;python3`, "&list a, b\n  requires_toolchains: *list"],
])("in the place of %j, %j has no one right answer and stays", async (change) => {
  expect(await fixed(descriptorFile(change))).toBe(DESCRIPTOR.replace(...change));
});

test("a file in another encoding is left alone", async () => {
  const bytes = Buffer.from(DESCRIPTOR.replace("MIT", "mit # é"), "latin1");
  const path = descriptorFile(bytes);
  await fixed(path);
  expect(readFileSync(path)).toEqual(bytes);
});

test("an abbreviated hash that resolves is written out", async () => {
  const dir = projectDir("c");
  const hash = commitAll(dir);
  writeFiles(dir, { "description.yml": DESCRIPTOR.replace(PINNED, `"${hash.slice(0, 16)}"`) });
  expect(await fixed(dir, join(dir, "description.yml"))).toBe(DESCRIPTOR.replace(PINNED, `"${hash}"`));
});

test("the [lib] name is set or replaced, unless the Makefile disagrees with the descriptor", async () => {
  const manifest = projectFiles("rust")["Cargo.toml"];
  const fixedManifest = (changes) => {
    const dir = projectDir("rust", changes);
    return fixed(dir, join(dir, "Cargo.toml"));
  };
  expect(await fixedManifest({ "Cargo.toml": ['name = "my_ext"', "name = 'other'"] })).toBe(manifest);
  expect(await fixedManifest({ "Cargo.toml": ['name = "my_ext"\n', ""] })).toBe(manifest);
  expect(await fixedManifest({ "description.yml": ["my_ext", "other"] })).toBe(manifest);
});

test("a fix keeps the file's mode and its link, and leaves nothing beside it", async () => {
  const path = descriptorFile(["MIT", "mit"]);
  const real = join(dirname(path), "real.yml");
  renameSync(path, real);
  symlinkSync(real, path);
  chmodSync(real, 0o640);
  expect(await fixed(path, real)).toBe(DESCRIPTOR);
  expect([lstatSync(path).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o640]);
  expect(readdirSync(dirname(path))).toEqual(["description.yml", "real.yml"]);
});

test("a file that is saved during the run is not overwritten", async () => {
  const path = descriptorFile(["MIT", "mit"]);
  const { changes } = await planFixes([path], {});
  writeFiles(dirname(path), { "description.yml": "newer" });
  await expect(writeFixes(changes)).rejects.toThrow(/changed while/);
  expect(readFileSync(path, "utf8")).toBe("newer");
});

test("--diff writes nothing, and prints a patch that git applies", () => {
  const path = descriptorFile(["MIT", "mit"]);
  const cwd = dirname(path);
  const { status, stdout } = duckext(["validate", "--diff", "--fix"], { cwd });
  expect([status, readFileSync(path, "utf8")]).toEqual([1, DESCRIPTOR.replace("MIT", "mit")]);
  git(writeFiles(cwd, { patch: stdout }), "apply", "patch");
  expect(readFileSync(path, "utf8")).toBe(DESCRIPTOR);
});

test("--fix reports and exits by what is left", () => {
  expect(duckext(["validate", descriptorFile(["MIT", "mit"]), "--fix"])).toMatchObject({
    status: 0,
    stderr: "Mended 1 finding in 1 file.\n",
  });
  expect(duckext(["validate", descriptorFile(["license: MIT", "licence: Mine"]), "--fix"]).status).toBe(1);
});

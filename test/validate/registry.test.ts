import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import Ajv from "ajv";
import { diffLines } from "diff";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { validate } from "../../src/index.js";
import { ROOT, tempDir } from "../support/files.js";
import { DESCRIPTOR, findingsOf, projectFiles, readFiles, rulesOf } from "../support/fixtures.js";
import { duckext } from "../support/run.js";
import { needs, python, REGISTRY } from "../support/tools.js";

const folderOf = (path) => path.split(/[\\/]/).at(-2);
const hasError = ({ findings }) => findings.some(({ severity }) => severity === "error");

test("of the real descriptors, only the two in a wrong folder stop the registry", (context) => {
  needs(context, "registry");
  const { status, stdout } = duckext(["validate", REGISTRY, "--preset", "registry", "--format", "json"]);
  const { targets } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(targets).toHaveLength(319);
  expect(targets.filter(hasError).map(({ path }) => folderOf(path))).toEqual(["duckdb_midi", "slack"]);
});

test("the default preset's errors in the real descriptors are the known ones", async (context) => {
  needs(context, "registry");
  const errors = (await findingsOf(REGISTRY)).filter(({ severity }) => severity === "error");
  const lines = errors.map(
    ({ file, line, rule }) => `${relative(REGISTRY, file).replaceAll("\\", "/")}:${line} ${rule}\n`,
  );
  await expect(lines.join("")).toMatchFileSnapshot("../../fixtures/registry-errors.txt");
});

test("--fix on the real descriptors leaves them readable, changes only what it reported, and ends", async (context) => {
  needs(context, "registry", "python");
  const copy = tempDir();
  cpSync(join(REGISTRY, "extensions"), join(copy, "extensions"), { recursive: true });
  const before = readFiles(copy);
  const fixable = (await findingsOf(copy)).filter((finding) => finding.fixable);
  expect(fixable.length).toBeGreaterThan(0);
  expect(duckext(["validate", copy, "--fix"]).stderr).toContain(`Mended ${fixable.length} findings`);
  const after = readFiles(copy);

  const descriptors = Object.keys(after).filter((path) => path.endsWith("description.yml"));
  const script =
    "import json, sys, yaml\nprint(sum('name' in yaml.safe_load(text)['extension'] for text in json.load(sys.stdin)))";
  expect(
    python(
      script,
      descriptors.map((path) => after[path]),
    ),
  ).toBe(319);
  expect((await findingsOf(copy)).filter((finding) => finding.fixable)).toEqual([]);
  for (const path of Object.keys(before).filter((each) => before[each] !== after[each])) {
    const reported = fixable.filter(({ file }) => file === join(copy, path)).map(({ line }) => line);
    let line = 1;
    for (const { added, removed, count } of diffLines(before[path], after[path])) {
      if (removed) expect(reported, path).toContain(line);
      if (!added) line += count;
    }
  }
  expect(duckext(["validate", copy, "--fix"]).stderr).toBe("Mended 0 findings in 0 files.\n");
  expect(readFiles(copy)).toEqual(after);
});

test("the JSON Schema accepts every real descriptor that has no error or warning, and refuses a misspelt key", async (context) => {
  needs(context, "registry");
  const accepts = new Ajv().compile(JSON.parse(readFileSync(join(ROOT, "schemas", "description.schema.json"), "utf8")));
  const clean = (await validate(REGISTRY)).targets.filter(({ findings }) =>
    findings.every(({ severity }) => severity === "note"),
  );
  expect(clean.length).toBeGreaterThan(150);
  expect(clean.filter(({ path }) => !accepts(parse(readFileSync(path, "utf8")))).map(({ path }) => path)).toEqual([]);
  expect(accepts(parse(DESCRIPTOR.replace("license", "licence")))).toBe(false);
});

const entry = (name, text = DESCRIPTOR) => ({ [`extensions/${name}/description.yml`]: text.replace("my_ext", name) });

test("one bad file does not stop a run, and each extension is a target", async () => {
  const dir = tempDir({
    ...entry("a", "\0\0\x01"),
    ...entry("b"),
    "extensions/c/README.md": "",
    "extensions/d/docs/description.yml": DESCRIPTOR,
    "extensions/stray.yml": DESCRIPTOR,
    "extensions/README.md": "",
  });
  const { targets } = await validate(dir);
  expect(targets.map(({ findings }) => findings.map(({ rule }) => rule))).toEqual([
    ["yaml/encoding"],
    [],
    ["registry/file-name"],
    ["registry/file-name"],
    ["registry/file-name"],
  ]);
});

test("a descriptor that links out of the checkout is not read", async () => {
  const dir = tempDir({ "extensions/a/README.md": "" });
  symlinkSync(join(tempDir({ private: "token: [secret" }), "private"), join(dir, "extensions/a/description.yml"));
  expect(await rulesOf(dir)).toEqual(["registry/file-name"]);
  expect(duckext(["validate", dir]).stdout).not.toContain("secret");
});

test("an entry is known as the registry's by every way in, and a branch is a warning there", async () => {
  const dir = tempDir(entry("my_ext", DESCRIPTOR.replace(/ref: .*/, "ref: main")));
  for (const path of [
    "",
    "extensions",
    "extensions/my_ext",
    "extensions/my_ext/",
    "extensions/my_ext/description.yml",
  ]) {
    expect(await findingsOf(join(dir, path)), path).toMatchObject([{ rule: "repo/ref-branch", severity: "warning" }]);
  }
  expect(duckext(["validate", "--strict"], { cwd: join(dir, "extensions/my_ext") }).status).toBe(1);
});

test("a project in a folder named extensions is no registry entry", async () => {
  const files = Object.entries(projectFiles("c")).map(([path, text]) => [`extensions/my-repo/${path}`, text]);
  const dir = join(tempDir(Object.fromEntries(files)), "extensions/my-repo");
  expect(await rulesOf([dir, join(dir, "description.yml")])).toEqual([]);
});

test("--registry tells which names are taken, in place of the bundled table", async () => {
  const registry = tempDir(entry("my_ext", DESCRIPTOR.replace("myorg/", "other/")));
  const named = (name) => tempDir({ "description.yml": DESCRIPTOR.replace("my_ext", name) });
  expect(await rulesOf(named("my_ext"), { registry })).toEqual(["name/taken"]);
  expect(await rulesOf(named("h3"), { registry })).toEqual([]);
  await expect(validate(named("h3"), { registry: tempDir() })).rejects.toThrow(/not a registry checkout/);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { scaffold } from "../scaffold/support.js";
import { tempDir } from "../support/files.js";
import { findingsOf, projectDir, readFiles, withChanges } from "../support/fixtures.js";
import { commitAll, duckext, git } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";
import { needs, python } from "../support/tools.js";

const undescribed = (changes) => projectDir("c", { "description.yml": null, ...changes });
const written = (dir) => readFileSync(join(dir, "description.yml"), "utf8");
const preview = (dir, ...flags) => parse(duckext(["init", dir, "--yes", "--dry-run", ...flags]).stdout);

test.for(["rust", "c", "cpp"])("a %s project's descriptor is read back from its other files", async (template) => {
  const files = scaffold({ template, version: "0.4.2", license: "Apache-2.0", excludedPlatforms: ["wasm_eh"] });
  const dir = tempDir(withChanges(files, { "description.yml": null }));
  commitAll(dir);
  git(dir, "tag", "v0.4.2");
  git(dir, "remote", "add", "origin", "git@github.com:example/pond.git");
  const flags = ["--maintainer=example", "--description=The pond extension for DuckDB"];
  expect(duckext(["init", ...flags], { cwd: dir }).status).toBe(0);
  const { extension, repo } = parse(files["description.yml"]);
  expect(parse(written(dir))).toEqual({ extension, repo });
  expect((await findingsOf(dir)).filter(({ rule }) => /^(?!cargo|repo|abi)/.test(rule))).toEqual([]);
});

test("from the workflow come the toolchains of any job, and the exclusions of all", () => {
  const job = (inputs) =>
    `    uses: duckdb/extension-ci-tools/.github/workflows/_extension_distribution.yml@main\n    with:\n` +
    ["extension_name: my_ext", "vcpkg_commit: abc123", ...inputs].map((line) => `      ${line}\n`).join("");
  const full = job([
    "exclude_archs: wasm_eh;windows_amd64_rtools",
    "extra_toolchains: go;vcpkg",
    "opt_in_archs: windows_arm64",
  ]);
  const workflow = `\ufeffjobs:\n  full:\n${full}  quick:\n${job(["exclude_archs: wasm_eh;osx_arm64"])}`;
  const dir = undescribed({ ".github/workflows/ci.yml": workflow.replaceAll("\n", "\r\n") });
  const before = readFiles(dir);
  expect(preview(dir).extension).toMatchObject({
    requires_toolchains: "go;python3",
    excluded_platforms: "wasm_eh",
    opt_in_platforms: "windows_arm64",
    vcpkg_commit: "abc123",
  });
  expect(preview(dir, "--toolchains=omp").extension.requires_toolchains).toBe("omp");
  expect(readFiles(dir)).toEqual(before);
});

test("a project in CRLF gets its descriptor in CRLF", () => {
  const files = Object.entries(readFiles(undescribed())).map(([path, text]) => [path, text.replaceAll("\n", "\r\n")]);
  const dir = tempDir(Object.fromEntries(files));
  expect(duckext(["init", dir, "--yes"]).status).toBe(0);
  expect(written(dir)).toMatch(/^(?:.*\r\n)+$/);
});

test.for([[null], ["GNU General Public License, version 3"]])("no licence is made up from the file %j", ([LICENSE]) => {
  const { stdout, stderr } = duckext(["init", undescribed({ LICENSE }), "--yes", "--dry-run"]);
  expect(parse(stdout).extension).not.toHaveProperty("license");
  expect(stderr).toMatch(/fill them in: .*license/);
});

test("it asks only for what it could not read, and the answers stay text", (context) => {
  needs(context, "python");
  const dir = undescribed();
  const description = `no: "#1" ü`;
  const answers = {
    Description: description,
    Version: "1.2.0",
    Maintainers: "myhandle",
    "GitHub repository": "myorg/x",
  };
  const steps = Object.entries(answers).map(([question, answer]) => [question, answer + KEYS.enter]);
  expect(inTerminal("duckext", ["init"], steps, { cwd: dir }).status).toBe(0);
  expect(
    python("import json, sys, yaml\nprint(json.dumps(yaml.safe_load(json.load(sys.stdin))))", written(dir)),
  ).toMatchObject({
    extension: { name: "my_ext", description, version: "1.2.0", license: "MIT", maintainers: ["myhandle"] },
    repo: { github: "myorg/x" },
  });
});

test.for([
  [{}, [], /no terminal.*--description, --ext-version, --maintainer, --github/],
  [{}, ["--yes", "--license=BSL 1.1", "--toolchains=python"], /BUSL-1.1.*python3/s],
  [{ "description.yml": "extension: {" }, ["--yes"], /exists, and was left alone/],
  [{ "docs/description.yml": "extension:\n" }, ["--yes"], /exists, and was left alone/],
])("with %j and %j it writes nothing", ([changes, flags, cause]) => {
  const dir = undescribed(changes);
  const before = readFiles(dir);
  expect(duckext(["init", dir, ...flags])).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(readFiles(dir)).toEqual(before);
});

test("another tool's description.yml stays, and ours goes where validate finds it", async () => {
  const dir = undescribed({ "description.yml": "title: theirs\n" });
  expect(duckext(["init", dir, "--yes"]).status).toBe(0);
  expect(written(dir)).toBe("title: theirs\n");
  expect((await findingsOf(dir)).map(({ file }) => file)).toContain(join(dir, "community", "description.yml"));
});

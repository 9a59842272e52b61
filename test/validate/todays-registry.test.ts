import { expect, test } from "vitest";
import { descriptorFile, findingsOf, PINNED, projectDir, projectFiles, rulesOf } from "../support/fixtures.js";
import { duckext } from "../support/run.js";

test.for([
  ["skip_tests: true", []],
  ['skip_tests: "false"', ["descriptor/wrong-type"]],
  ["use_merged_vcpkg_manifest: true", []],
  ["extra_extension_config: duckdb_extension_load(json)", []],
  ["extra_extension_config: [json]", ["descriptor/wrong-type"]],
  ['cuda_archs: "80;90"', []],
  ["cuda_version: 12.9", []],
  ["build_directory: ext", ["descriptor/misplaced-key"]],
])("%s under `extension` raises %j", async ([line, rules]) => {
  expect(await rulesOf(descriptorFile(["license: MIT", `license: MIT\n  ${line}`]))).toEqual(rules);
});

test("a branch as `ref` is no finding in the author's project, but is as another line's pin", async () => {
  const pinning = (text) => rulesOf(projectDir("c", { "description.yml": [PINNED, text] }));
  expect([await pinning("main"), await pinning("main\n  variegata: v1.5-variegata")]).toEqual([
    [],
    ["repo/ref-branch"],
  ]);
});

const unstable = (flavour) =>
  `USE_UNSTABLE_C_API=1\nCAPI_VERSION=2\n${projectFiles(flavour)
    .Makefile.replace(/^USE_UNSTABLE_C_API.*/m, "")
    .replace("v1.2.0", "v2.0.0")}`;

test.for([
  ["rust", "src/lib.rs", (name) => `#[duckdb_entrypoint_c_api_v2(extension_name = "${name}")]\npub fn start() {}\n`],
  [
    "c",
    "src/my_ext.c",
    (name) => `#define DUCKDB_EXTENSION_NAME ${name}\nDUCKDB_CPP_EXTENSION_ENTRYPOINT(Extension &, Context &) {}\n`,
  ],
])("the second C API's entry point is held to its name in %s", async ([flavour, path, source]) => {
  const ofSource = async (name) =>
    (await findingsOf(projectDir(flavour, { Makefile: unstable(flavour), [path]: source(name) }))).filter(({ rule }) =>
      rule.startsWith("source/"),
    );
  expect(await ofSource("my_ext")).toEqual([]);
  expect(await ofSource("leftover")).toMatchObject([
    { rule: "source/entry-name", message: expect.stringMatching(/`leftover_init_c_api_v2`.*`my_ext_init_c_api_v2`/) },
  ]);
});

test("a clean run on a project ends by saying that nothing was compiled", () => {
  const dir = projectDir("c");
  expect(duckext(["validate", dir]).stdout).toMatch(/\nNothing was compiled: `duckext preflight`.*\n$/);
  expect(duckext(["validate", dir, "--quiet"]).stdout).toBe("");
  expect(duckext(["validate", descriptorFile()]).stdout).not.toContain("compiled");
});

test("SARIF describes each rule in full, and points at a file where a finding is about a folder", () => {
  const cwd = projectDir("c", { "test/sql/my_ext.test": null, "test/sql/notes.md": "" });
  const [{ results, tool }] = JSON.parse(duckext(["validate", "--format", "sarif"], { cwd }).stdout).runs;
  expect(results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri)).toEqual([
    "description.yml",
  ]);
  expect(tool.driver.rules.filter(({ fullDescription }) => !fullDescription?.text)).toEqual([]);
});

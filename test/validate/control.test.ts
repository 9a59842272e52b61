import { join } from "node:path";
import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { configFinder } from "../../src/validate/config.js";
import { tempDir } from "../support/files.js";
import { DESCRIPTOR, descriptorFile, findingsOf, projectDir, rulesOf } from "../support/fixtures.js";
import { duckext } from "../support/run.js";

const configured = (config, change = ["MIT", "Mine"]) =>
  projectDir("rust", { ".duckext.yml": config, "description.yml": change });

test("the config sets a rule's severity, or turns it off", async () => {
  expect(await findingsOf(configured("rules:\n  license/not-spdx: note"))).toMatchObject([{ severity: "note" }]);
  expect(await rulesOf(configured("\ufeffrules:\r\n  license/not-spdx: off\r\n"))).toEqual([]);
  expect(await rulesOf(configured(Buffer.from("\ufeffrules: {license/not-spdx: off}", "utf16le")))).toEqual([]);
  expect(await rulesOf(configured("# nothing yet\n"))).toEqual(["license/not-spdx"]);
});

test("the config adds platforms and toolchains, and forces the panic policy", async () => {
  const change = [
    "wasm_threads\n  requires_toolchains: rust",
    "wasm_threads;linux_riscv64\n  requires_toolchains: zig;rust",
  ];
  expect(await rulesOf(configured("", change))).toEqual(["platform/unknown", "toolchain/unknown"]);
  expect(await rulesOf(configured("platforms: [linux_riscv64]\ntoolchains:\n  - zig", change))).toEqual([]);
  expect(await rulesOf(configured("panic: abort", DESCRIPTOR))).toEqual(["profile/panic-unwind"]);
});

test("the config names the release to judge for, unless the command does", async () => {
  const project = (config) =>
    projectDir("cpp", {
      ".duckext.yml": config,
      "src/my_ext.cpp": ["#include", "MaterializedQueryResult *last;\n#include"],
    });
  expect(await rulesOf(project(""))).toEqual(["abi/cpp-api-changed"]);
  expect(await rulesOf(project("duckdb: 1.5"))).not.toContain("abi/cpp-api-changed");
  expect(await rulesOf(project("duckdb: 1.5"), { duckdb: "latest" })).toEqual(["abi/cpp-api-changed"]);
});

test("the config lists the functions that `probe` leaves alone", () => {
  const skipped = (config) => configFinder()(configured(config)).probe.skip;
  expect(skipped("probe:\n  skip: [send_mail, fetch]")).toEqual(["send_mail", "fetch"]);
  expect(skipped("panic: abort")).toEqual([]);
});

test("the nearest config counts, up to the repository's root, unless one is named", async () => {
  const bad = DESCRIPTOR.replace("MIT", "Mine");
  const dir = tempDir({
    ".duckext.yml": "rules: {license/not-spdx: off}",
    "a/description.yml": bad,
    "b/description.yml": bad,
    "b/.git/HEAD": "",
  });
  expect(await rulesOf(join(dir, "a"))).toEqual([]);
  expect(await rulesOf(join(dir, "b"))).toEqual(["license/not-spdx"]);
  expect(await rulesOf(join(dir, "b"), { config: join(dir, ".duckext.yml") })).toEqual([]);
  await expect(validate(join(dir, "b"), { config: join(dir, "none.yml") })).rejects.toThrow(/does not exist/);
});

test.for([
  ["rules:\n  license/not-spdz: off", /:2:3: There is no rule.*\n.*`license\/not-spdx`/],
  ["rule: {}", /:1:1: `rule` is not a config key.*\n.*`rules`/],
  ["rules:\n  license/not-spdx: warn", /:2:21: .*\n.*error, warning, note, off/],
  ["rules: [a]", /A mapping is expected/],
  ["probe:\n  skips: [a]", /:2:3: `skips` is not a key of `probe`.*\n.*`skip`/],
  ["probe: {skip: a}", /A list of names/],
  ["duckdb: new", /:1:9: A DuckDB release is expected/],
  ["panic: never", /unwind, abort/],
  ["platforms: a", /A list of names/],
  ["panic: abort\npanic: unwind", /given twice/],
  ["panic: [", /not YAML/],
  ["\0\0\0\x01", /not text/],
])("the config %j is refused with its place", ([config, message]) => {
  expect(duckext(["validate", configured(config)])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test.for([
  ["license: Mine # duckext-ignore: license/not-spdx", []],
  ["# duckext-ignore: name/taken, license/not-spdx because it is ours\n  license: Mine", []],
  ["# duckext-ignore: license/not-spdx\n\n  license: Mine", ["license/not-spdx"]],
  ["vcpkg_url: x # duckext-ignore: license/not-spdx\n  license: Mine", ["license/not-spdx"]],
  ["license: Mine # duckext-ignore: name/taken", ["license/not-spdx"]],
  ["license: Mine # duckext-ignore", ["license/not-spdx", "descriptor/unknown-rule"]],
])("a comment silences one finding: %j leaves %j", async ([lines, expected]) => {
  expect(await rulesOf(descriptorFile(["license: MIT", lines]))).toEqual(expected);
});

test("a comment works in Make, TOML and source files, and on a finding about a whole file", async () => {
  const dir = projectDir("rust", {
    Makefile: [
      "TARGET_DUCKDB_VERSION = v1.2.0",
      "# duckext-ignore: abi/not-a-c-api-version\nTARGET_DUCKDB_VERSION = v9.0.0",
    ],
    "Cargo.toml": ["lto = true", "lto = false # duckext-ignore: profile/lto"],
    "src/lib.rs": ['"my_ext")]', '"other")] // duckext-ignore: source/entry-name'],
    "test/sql/my_ext.test": "# duckext-ignore: tests/no-assertion\n",
  });
  expect(await rulesOf(dir)).toEqual([]);
});

test("thousands of comments each silence their own line", async () => {
  const lines = "- a_b # duckext-ignore: descriptor/maintainer\n    ".repeat(15_000);
  expect(await findingsOf(descriptorFile(["- myhandle", `${lines}- a_b`]))).toMatchObject([{ line: 15_011 }]);
});

test("a silenced finding is not fixed", () => {
  const path = descriptorFile(["MIT", "mit # duckext-ignore: license/letter-case"]);
  expect(duckext(["validate", path, "--diff"])).toMatchObject({ status: 0, stdout: "" });
});

import { expect, test } from "vitest";
import { tempDir } from "../support/files.js";
import { findingsOf, PINNED, projectDir, projectFiles, withChanges } from "../support/fixtures.js";
import { unstableFiles } from "../upgrade/support.js";

const abiFindings = async (files, duckdb) =>
  (await findingsOf(tempDir(files), { duckdb })).filter(({ rule }) => rule.startsWith("abi/"));
const verdicts = async (files, duckdb) =>
  (await abiFindings(files, duckdb)).map((each) => `${each.severity} ${each.rule}`);

const LATE_CALL = "unsafe { ffi::duckdb_create_copy_function() };";
const QUERY = 'connection.query_row("FROM t", [], get)?;';

const rust = (code, crate, stamp = "v1.2.0") =>
  withChanges(projectFiles("rust"), {
    Makefile: ["v1.2.0", stamp],
    "Cargo.toml": ['libduckdb-sys = { version = "1.4.4"', `duckdb = { version = "=${crate}"`],
    "src/lib.rs": ["    Ok(())", `    ${code}\n    Ok(())`],
  });

test.for([
  ["crashes an older release only", rust(LATE_CALL, "1.10502.0"), undefined, "warning"],
  ["crashes the release that is asked for", rust(LATE_CALL, "1.10502.0"), "v1.4.5", "error"],
  ["goes through bindings in the old order", rust(LATE_CALL, "1.4.4", "v1.5.6"), undefined, "error"],
  ["is made by the crate", rust(QUERY, "1.10505.0"), "v1.4.5", "warning"],
  ["is covered", rust(LATE_CALL, "1.10502.0", "v1.5.6")],
  ["is not made by an early crate", rust(QUERY, "1.10502.0")],
  ["is in a unit test", rust(`}\n#[cfg(test)]\nfn t() {\n${QUERY}`, "1.10505.0")],
  ["is another database's", rust(`use rusqlite::Connection;\n${QUERY}`, "1.10505.0")],
  ["is another type's method", { ...rust("", "1.10505.0"), "src/job.rs": "fn run(job: Job) { job.execute(); }" }],
])("a Rust call of a late slot that %s", async ([, files, release, severity]) => {
  expect(await verdicts(files, release)).toEqual(severity ? [`${severity} abi/function-outside-api`] : []);
});

test("a hand-written entry point may not ask for more than the stamp", async () => {
  const files = rust('duckdb_rs_extension_api_init(info, access, "v1.5.1");', "1.10502.0");
  expect(await verdicts(files)).toEqual(["warning abi/entry-above-stamp"]);
  expect(await verdicts(files, "v1.4.5")).toEqual(["error abi/not-a-c-api-version"]);
});

test("an older line that is not pinned, or is pinned to another commit, is not judged", async () => {
  const files = rust("", "1.10502.0", "v1.5.6");
  const pinned = withChanges(files, { "description.yml": [PINNED, `${PINNED}\n  andium: ${"a1".repeat(20)}`] });
  expect([await verdicts(files), await verdicts(pinned)]).toEqual([[], []]);
});

test("the help for an unstable build has the steps that this project needs", async () => {
  const helpFor = async (changes) =>
    (await abiFindings(unstableFiles("rust", changes))).find(({ rule }) => rule === "abi/unstable-on-v2").help;
  expect(await helpFor({})).toMatchInlineSnapshot(
    `"Move to the stable C API, as \`duckext upgrade\` does: (1) set \`USE_UNSTABLE_C_API = 0\`; (2) set \`TARGET_DUCKDB_VERSION = v1.2.0\`; (3) run \`cargo clean --release -p duckdb-my-ext\`, as Cargo does not notice the new target."`,
  );
  const help = await helpFor({
    Makefile: ["USE_UNSTABLE", "DUCKDB_TEST_VERSION = 1.4.4\nUSE_UNSTABLE"],
    "Cargo.toml": ["1.10502.0", "1.4.4"],
    "src/lib.rs": `#[duckdb_entrypoint_c_api(min_duckdb_version = "v2.0.0")]\nfn register() { ${LATE_CALL} }`,
  });
  expect(help).toMatchInlineSnapshot(
    `"Move to the stable C API, as \`duckext upgrade\` does: (1) set \`USE_UNSTABLE_C_API = 0\`; (2) set \`TARGET_DUCKDB_VERSION = v1.5.6\`, the oldest that covers \`duckdb_create_copy_function\`; (3) remove \`min_duckdb_version\`; (4) require bindings of 1.10502.0 or later; (5) remove \`DUCKDB_TEST_VERSION\`; (6) run \`cargo clean --release -p duckdb-my-ext\`, as Cargo does not notice the new target."`,
  );
});

const second = (changes = {}) =>
  withChanges(
    unstableFiles("rust", {
      Makefile: ["v1.5.2", "v2.0.0\nCAPI_VERSION = 2\nDUCKDB_TEST_VERSION = $(TARGET_DUCKDB_VERSION)"],
      "Cargo.toml": ['duckdb = { version = "=1.10502.0"', 'duckdb-neo = { version = "=0.20000.1"'],
      "src/lib.rs": ["c_api(ext_name", "c_api_v2(extension_name"],
      "description.yml": ["wasm_mvp;wasm_eh;", ""],
    }),
    changes,
  );

test.for([
  ["as it should be", {}, undefined, []],
  ["on a release before it", {}, "v1.5.6", [/error abi\/unstable-target .*second C API, which DuckDB v1.5.6 lacks/]],
  ["with a stable stamp", { Makefile: ["API = 1", "API = 0"] }, undefined, [/error abi\/wrong-entry-kind/]],
  ["without CAPI_VERSION", { Makefile: ["CAPI_VERSION = 2", ""] }, undefined, [/warning abi\/capi-version .*wasm_eh/]],
  [
    "on another release's crate",
    { "Cargo.toml": ["0.20000.1", "0.20001.0"] },
    undefined,
    [/^error abi\/bindings-differ .*duckdb-neo `0\.20000\.0`/],
  ],
  ["on a patch that has no crate yet", { Makefile: ["v2.0.0", "v2.0.1"] }, "v2.0.1", [/^error .*Target v2.0.0 until/]],
  [
    "on a later patch than the table's",
    { Makefile: ["v2.0.0", "v2.0.1"], "Cargo.toml": ["0.20000.1", "0.20001.0"] },
    undefined,
    [/^warning abi\/unstable-target .*`duckdb: v2.0.1`/],
  ],
  [
    "with no release to test on",
    { Makefile: ["DUCKDB_TEST_VERSION", "UNUSED"] },
    undefined,
    [/^error abi\/test-version .*`DUCKDB_TEST_VERSION = 2.0.0`/],
  ],
  [
    "with another release to test on",
    { Makefile: ["= $(TARGET_DUCKDB_VERSION)", "= 2.0.1"] },
    undefined,
    [/^error abi\/test-version .*tests with DuckDB v2.0.1/],
  ],
  [
    "with no release to test on, and no tests",
    { Makefile: ["DUCKDB_TEST_VERSION", "SKIP_TESTS = 1\nUNUSED"] },
    undefined,
    [],
  ],
])("the second C API %s", async ([, changes, release, patterns]) => {
  const found = await abiFindings(second(changes), release);
  const lines = found.map(({ severity, rule, message, help }) => `${severity} ${rule} ${message} ${help}`);
  expect(lines).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test("a target from before the stable C API is an error", async () => {
  expect(await findingsOf(projectDir("c", { Makefile: ["v1.2.0", "v1.1.3"] }))).toMatchObject([
    { rule: "abi/not-a-c-api-version", severity: "error", help: expect.stringContaining("v1.2.0") },
  ]);
});

test.for([
  ["v3.0.0", ["warning"]],
  ["v1.9.0", ["warning"]],
  ["v2.0.7", ["note"]],
  ["v2.0.1", []],
  ["v1.3.2", []],
])("a check for %s says what it could not judge: %j", async ([duckdb, severities]) => {
  const findings = await findingsOf(projectDir("c"), { duckdb });
  expect(findings.map(({ rule, severity }) => rule === "abi/unknown-release" && severity)).toEqual(severities);
});

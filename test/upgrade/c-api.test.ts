import { describe, expect, test } from "vitest";
import { scaffold } from "../scaffold/support.js";
import { projectFiles, rulesOf, withChanges } from "../support/fixtures.js";
import { unstableFiles, upgraded } from "./support.js";

const stampOf = ({ Makefile }) => /TARGET_DUCKDB_VERSION = (\S+)\nUSE_UNSTABLE_C_API = (\d)/.exec(Makefile).slice(1);
const calling = (code) => ({ "src/lib.rs": ["    Ok(())", `    ${code}\n    Ok(())`] });
const onCrate = (version) => ({ "Cargo.toml": ["=1.10502.0", version] });
const LATE_CALL = "unsafe { ffi::duckdb_create_copy_function() };";

describe("Rust", () => {
  test.for([
    ["no call", "", "=1.10505.0", "v1.2.0"],
    ["a late function", LATE_CALL, "=1.10502.0", "v1.5.6"],
    ["the last shared slot", "ffi::duckdb_appender_create_query(a);", "=1.10502.0", "v1.2.0"],
    ["the first late slot", "ffi::duckdb_appender_clear(a);", "=1.10502.0", "v1.5.6"],
    ["a comment and a string", `/* ${LATE_CALL} */ log("${LATE_CALL}");`, "=1.10502.0", "v1.2.0"],
    ["a batch of SQL", 'connection.execute_batch("FROM t")?;', "=1.10505.0", "v1.2.0"],
    ["a query on an early crate", 'connection.query_row("FROM t", [], get)?;', "=1.10502.0", "v1.2.0"],
    ["a query on a later crate", 'connection.query_row("FROM t", [], get)?;', "=1.10503.1", "v1.5.6"],
    ["a statement on a later crate", 'connection\n.execute("FROM t", [])?;', "=1.10505.0", "v1.5.6"],
    ["a column's type", "statement.column_logical_type(0);", "=1.10502.0", "v1.5.6"],
    ["a unit test", `}\n#[cfg(test)]\nfn t() {\n${LATE_CALL}`, "=1.10502.0", "v1.2.0"],
  ])("%s gets the oldest stamp that it allows", async ([, code, crate, api]) => {
    const given = unstableFiles("rust", { ...calling(code), ...onCrate(crate) });
    const { files, left, dir } = await upgraded(given);
    expect([stampOf(files), files["Cargo.toml"], left]).toEqual([[api, "0"], given["Cargo.toml"], []]);
    expect((await rulesOf(dir)).filter((rule) => rule.startsWith("abi/"))).toEqual([]);
  });

  test("bindings in the old order move up, for a late call only", async () => {
    const old = unstableFiles("rust", onCrate("=1.4.4"));
    old["Cargo.toml"] += 'duckdb-loadable-macros = "0.1.11"\n[dev-dependencies.duckdb]\nversion = "1.4"\n';
    expect((await upgraded(old)).files["Cargo.toml"]).toBe(old["Cargo.toml"]);
    const { files, left } = await upgraded(withChanges(old, calling(LATE_CALL)));
    expect([stampOf(files), left]).toEqual([["v1.5.6", "0"], []]);
    expect(files["Cargo.toml"]).toBe(old["Cargo.toml"].replace(/"(?:=1\.4\.4|0\.1\.11|1\.4)"/g, '"=1.10502.0"'));
  });

  test("bindings that cannot be moved keep the build from loading at all", async () => {
    const given = unstableFiles("rust", {
      ...calling(LATE_CALL),
      "Cargo.toml": ['version = "=1.10502.0"', 'git = "https://example.com/duckdb-rs"'],
      "Cargo.lock": 'name = "libduckdb-sys"\nversion = "1.4.4"\n',
    });
    const { files, left } = await upgraded(given);
    expect([files.Makefile, left[0]]).toEqual([given.Makefile, expect.stringMatching(/^Cargo.toml:\d+ .*1\.10502\.0/)]);
  });

  test.for([
    ['#[duckdb_entrypoint_c_api(ext_name = "my_ext", min_duckdb_version = "v1.5.2")]', /, min[^)]+/, ""],
    ['#[duckdb_entrypoint_c_api(min_duckdb_version = "v1.5.2", ext_name = "my_ext")]', /min[^,]+, /, ""],
    ['#[duckdb_entrypoint_c_api(\n    ext_name = "my_ext",\n    min_duckdb_version = "v1.5.2",\n)]', /\n +min.*/, ""],
    ['#[duckdb_entrypoint_c_api(/* why */ min_duckdb_version = "v1.5.2")]', "v1.5.2", "v1.2.0"],
    ['#[duckdb_entrypoint_c_api(min_duckdb_version = "v1.0.0")]', "", ""],
    ['#[duckdb_extension(name = "my_ext", api_version = "v1.5.2")]', "v1.5.2", "v1.2.0"],
    ['fn init() { duckdb_rs_extension_api_init(info, access, "v1.5.2"); }', "v1.5.2", "v1.2.0"],
    ['const API: &str = "v1.5.2";\nfn init() { duckdb_rs_extension_api_init(i, a, crate::API); }', "v1.5.2", "v1.2.0"],
  ])("the entry point %s asks for no more than the stamp", async ([entry, from, to]) => {
    const source = `// Written for v1.5.1\n${entry}\nfn register() {}\n`;
    const { files } = await upgraded(unstableFiles("rust", { "src/lib.rs": source }));
    expect(files["src/lib.rs"]).toBe(source.replace(from, to));
  });

  test("a stable stamp is raised for a late call, and one that is right stays", async () => {
    const stable = withChanges(projectFiles("rust"), { "Cargo.toml": ["1.4.4", "1.10506.0"] });
    expect(stampOf((await upgraded(withChanges(stable, calling(LATE_CALL)))).files)).toEqual(["v1.5.6", "0"]);
    const chosen = withChanges(stable, { Makefile: ["v1.2.0", "v1.5.6"] });
    expect((await upgraded(chosen)).files.Makefile).toBe(chosen.Makefile);
  });

  test("the second C API stays unstable, and moves to the release", async () => {
    const given = unstableFiles("rust", {
      Makefile: ["v1.5.2", "v2.0.0\nCAPI_VERSION = 2\nDUCKDB_TEST_VERSION = 2.0.0"],
      "Cargo.toml": ['duckdb = { version = "=1.10502.0"', 'duckdb-neo = { version = "=0.20000.1"'],
      "src/lib.rs": ["c_api(ext_name", "c_api_v2(extension_name"],
    });
    expect((await upgraded(given)).files.Makefile).toBe(given.Makefile);
    const waiting = await upgraded(given, { release: "v2.0.1" });
    expect([waiting.files.Makefile, waiting.files["Cargo.toml"]]).toEqual([given.Makefile, given["Cargo.toml"]]);
    expect(waiting.left.join()).toContain("knows of no duckdb-neo for DuckDB v2.0.1");

    const required = given["Cargo.toml"].replace("0.20000.1", "0.20001.3");
    const { files, left } = await upgraded({ ...given, "Cargo.toml": required }, { release: "v2.0.1" });
    expect([files.Makefile, files["Cargo.toml"], left]).toEqual([
      given.Makefile.replaceAll("2.0.0", "2.0.1"),
      required,
      [],
    ]);
  });
});

describe("the Makefile", () => {
  const head = "TARGET_DUCKDB_VERSION = v1.5.2\nUSE_UNSTABLE_C_API = 1\n";
  const stable = "TARGET_DUCKDB_VERSION = v1.2.0\nUSE_UNSTABLE_C_API = 0\n";

  test.for([
    [
      "export USE_UNSTABLE_C_API:=1 # why\nTARGET_DUCKDB_VERSION != cat \\\n  .version\n",
      "export USE_UNSTABLE_C_API:=0 # why\nTARGET_DUCKDB_VERSION := v1.2.0\n",
    ],
    [
      `${head}ifdef CI\n\toverride TARGET_DUCKDB_VERSION = $(shell ./target)\nendif\n`,
      `${stable}ifdef CI\n\toverride TARGET_DUCKDB_VERSION = v1.2.0\nendif\n`,
    ],
    [`${head}try:\n\tUSE_UNSTABLE_C_API=1 make\n`, `${stable}try:\n\tUSE_UNSTABLE_C_API=1 make\n`],
    [`${head}DUCKDB_TEST_VERSION = 1.5.2\n`, stable],
    [`${head}DUCKDB_TEST_VERSION ?= $(subst v,,$(TARGET_DUCKDB_VERSION))\n`, stable],
    [`${head}DUCKDB_TEST_VERSION = main\n`, `${stable}DUCKDB_TEST_VERSION = main\n`],
    [
      `${head}DUCKDB_TEST_VERSION = 1.5.2\nWHEEL = duckdb==$(DUCKDB_TEST_VERSION)\n`,
      `${stable}DUCKDB_TEST_VERSION = 2.0.0\nWHEEL = duckdb==$(DUCKDB_TEST_VERSION)\n`,
    ],
  ])("%j", async ([before, after]) => {
    const given = unstableFiles("rust", { Makefile: [head, before] });
    const { files, left } = await upgraded(given);
    expect([files.Makefile, left]).toEqual([given.Makefile.replace(before, () => after), []]);
  });

  test("an included file is edited too", async () => {
    const { files } = await upgraded(unstableFiles("rust", { Makefile: [head, "include pins.mk\n"], "pins.mk": head }));
    expect(files["pins.mk"]).toBe(stable);
  });

  test("a footer that the project writes in its own way is left for a person", async () => {
    const given = unstableFiles("rust");
    given.Makefile += "build_extension_with_metadata_release:\n\t./stamp $(TARGET_DUCKDB_VERSION)\n";
    const { files, left } = await upgraded(given);
    expect([files.Makefile, left]).toEqual([given.Makefile, [expect.stringMatching(/^Makefile:3 .*C_STRUCT/)]]);
  });

  test("one that cannot be read is not taken for done", async () => {
    const given = unstableFiles("rust");
    const { left } = await upgraded({ ...given, Makefile: given.Makefile.replaceAll("\n", "\r") });
    expect(left).toContainEqual(expect.stringContaining("bare CR"));
  });

  test("a target that also names a download is left for a person", async () => {
    const download = `${head}URL = https://example.com/$(TARGET_DUCKDB_VERSION)/src.zip\n`;
    const given = unstableFiles("rust", { Makefile: [head, download] });
    const { files, left } = await upgraded(given);
    expect([files.Makefile, left[0]]).toEqual([given.Makefile, expect.stringMatching(/^Makefile:4 .*of its own/)]);
  });
});

describe("C", () => {
  const late = { "src/my_ext.c": ["set_function(function, run)", "set_bind(function, bind)"] };
  const header = `typedef struct {
\tvoid (*duckdb_scalar_function_set_function)(void);
#ifdef DUCKDB_EXTENSION_API_VERSION_UNSTABLE
\tvoid (*duckdb_scalar_function_set_bind)(void);
#endif
} duckdb_ext_api_v1;\n`;

  test("gets the oldest stamp that its calls allow", async () => {
    const plain = await upgraded(unstableFiles("c", { "capi/duckdb_extension.h": header }));
    expect([stampOf(plain.files), plain.left]).toEqual([["v1.2.0", "0"], []]);
    expect(stampOf((await upgraded(unstableFiles("c", late))).files)).toEqual(["v1.5.6", "0"]);
  });

  test("a copied header that is too old is named, and not touched", async () => {
    const { files, left } = await upgraded(unstableFiles("c", { ...late, "capi/duckdb_extension.h": header }));
    expect(files["capi/duckdb_extension.h"]).toBe(header);
    expect(left).toEqual([expect.stringMatching(/^src\/my_ext.c:5 .* in `capi` with those of DuckDB v1\.5\.6/)]);
  });

  test("a release without the API that the code needs is no target", async () => {
    const given = unstableFiles("c", late);
    const { files, left } = await upgraded(given, { release: "v1.4.5" });
    expect([files.Makefile, left[0]]).toEqual([given.Makefile, expect.stringContaining("which DuckDB v1.4.5 lacks")]);
  });

  test("a generated project's headers follow its stamp", async () => {
    const given = scaffold({ template: "c" });
    given["src/extension.c"] += "void late(void) { duckdb_scalar_function_set_bind(0, 0); }\n";
    const { files, left } = await upgraded(given);
    expect([stampOf(files), left]).toEqual([["v1.5.6", "0"], []]);
    expect(files["cmake/duckdb_headers.cmake"]).toMatch(/VERSION v1\.5\.6\)\nset\(SHA256_duckdb\.h e85f/);
    expect(files["CMakeLists.txt"]).toMatch(/MINOR 5 CACHE.*\n.*PATCH 6 CACHE/);
  });
});

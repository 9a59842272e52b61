import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { summarizeProject } from "../../src/project/summary.js";
import { checkCsvExamples } from "../../src/testing/checks/csv-examples.js";
import { testProject } from "../../src/testing/test-project.js";
import { SourceFile } from "../../src/tree/source-file.js";
import { tempDir, writeFiles } from "../support/files.js";
import { newProject } from "../support/native-projects.js";
import { probeFrom, setupIn } from "../support/sqllogic.js";
import { needs } from "../support/tools.js";

const release = RELEASE_LINES[1].duckdb;
const PLAIN = "_Bool probe_init_c_api(void *info, void *access) { return 1; }";
const succeeds = (sql, ...required) =>
  [...["probe", ...required].map((name) => `require ${name}`), `statement ok\n${sql}\n`].join("\n\n");

/** Tests a tiny library as if the project had built it. */
async function testIn(context, dir, files, { source = PLAIN, ...options }) {
  needs(context, "cc");
  const [result] = await testProject({
    project: summarizeProject(writeFiles(dir, files)),
    files: Object.keys(files),
    extension: probeFrom(source),
    releases: [release],
    onlyFiles: true,
    timeoutSeconds: 120,
    log() {},
    onResult() {},
    ...options,
  });
  return { ...result, outcomes: Object.fromEntries(result.files.map(({ name, outcome }) => [name, outcome])) };
}

describe("a C++ test", () => {
  const JSON_CALL = "SELECT json_array_length('[1]')";
  const FILES = {
    bare: succeeds(JSON_CALL),
    dark: succeeds(JSON_CALL, "json"),
    zone: succeeds("SET TimeZone = 'Asia/Tokyo'"),
    parquet: succeeds("COPY (SELECT 1) TO '__TEST_DIR__/a.parquet'", "parquet"),
    own: succeeds("CREATE MACRO json_keys(a) AS a; CREATE MACRO json_pond() AS 1; SELECT json_keys(1), json_pond()"),
  };
  const failsWith = (help) => ({ status: "failed", failure: { line: 3, help: expect.stringContaining(help) } });
  const warns = (text) => ({ status: "passed", warnings: [expect.stringContaining(text)] });
  const clean = { status: "passed", warnings: [] };

  test("has only the extensions that the registry's runner has", async (context) => {
    const { outcomes } = await testIn(context, newProject("cpp", "probe"), FILES, { asRegistry: true });
    expect(outcomes).toMatchObject({
      bare: failsWith("`require json` at the top of the file, and add duckdb_extension_load(json)"),
      dark: { status: "skipped", reason: expect.stringContaining("its build has no json") },
      zone: failsWith("`require icu`"),
      parquet: clean,
      own: clean,
    });
    expect(outcomes.dark.lacking).toBeUndefined();
  });

  test("is only warned of that, outside a rehearsal", async (context) => {
    const { bare, dark } = FILES;
    const { outcomes } = await testIn(context, newProject("cpp", "probe"), { bare, dark }, {});
    expect(outcomes).toMatchObject({ bare: warns("the registry fails this"), dark: warns("the registry skips") });
  });

  test("may require what its build loads", async (context) => {
    const dir = newProject("cpp", "probe");
    appendFileSync(join(dir, "extension_config.cmake"), "duckdb_extension_load(json)\nduckdb_extension_load(pond)\n");
    const files = { dark: FILES.dark, absent: succeeds("SELECT 1", "pond") };
    const { outcomes } = await testIn(context, dir, files, { asRegistry: true });
    expect(outcomes).toMatchObject({ dark: clean, absent: { status: "skipped", lacking: true } });
  });
});

test("a load that needs one of the Makefile's variables fails, though the test files pass", async (context) => {
  const dir = newProject("c", "probe");
  appendFileSync(join(dir, "Makefile"), "\nexport NEST = reeds\n");
  const source = `#include <stdlib.h>
    _Bool probe_init_c_api(void *info, void (**set_error)(void *, const char *)) {
      if (!getenv("NEST")) (*set_error)(info, "no nest");
      return getenv("NEST") != 0;
    }`;
  const { outcomes, checks } = await testIn(context, dir, { a: succeeds("SELECT 1") }, { source, loadAsUser: true });
  expect(outcomes.a.status).toBe("passed");
  expect(checks).toMatchObject([{ name: "load", outcome: { failure: { help: expect.stringContaining("`NEST`") } } }]);
});

describe("the examples of a function CSV", () => {
  const check = (context, text) =>
    checkCsvExamples(new SourceFile("f.csv", "f.csv", Buffer.from(text)), setupIn(context, tempDir()));

  test("may be statements, expressions or table functions, and may build on each other or not", async (context) => {
    const examples = ["CREATE TABLE t AS SELECT 1;", "FROM t", "CREATE TABLE t(a INT)", "upper('a')", "range(3)"];
    const rows = [...examples, "unnest([1])", "duckdb_settings()", ""].map((example) => `f,${example}\r\n`);
    expect(await check(context, `\ufefffunction,example\r\n${rows.join("")}`)).toEqual({ status: "passed" });
  });

  test("draw a warning with the line where they fail, or cannot be tried", async (context) => {
    const rows = ['a,"SELECT\n1"', "b,SELECT nope()", "c,upper(name)", "d,SELECT 1 FROM ...", "e,FROM yours"];
    const { status, reason } = await check(context, ["function,example", ...rows].join("\n"));
    expect([status, ...reason.split("\n")]).toEqual([
      "warned",
      expect.stringMatching(/^f.csv:4: the example of `b` fails: .*nope/),
      expect.stringMatching(/^not tried.* `c`, `d`, `e`$/),
    ]);
  });
});

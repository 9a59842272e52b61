import { spawn } from "node:child_process";
import { once as emitted } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { appendFooter } from "../../src/binary/footer.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { C_TOOLS, expectRun, GOOD, generate, greets, projectWith, rowOf } from "../support/faulty-project.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { compileLibrary } from "../support/libraries.js";
import { duckext, TEST_ENV } from "../support/run.js";
import { needs, python, TOOLS } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const [FROM_PYTHON, FROM_NPM] = RELEASES;
const BOTH_ENGINES = ["--duckdb", `${FROM_PYTHON},${FROM_NPM}`];
const ALL_STARTERS = "scalar,table,aggregate,cast,macro";

test.for([
  ["c", C_TOOLS],
  ["rust", ["cargo", "python"]],
])("a new %s project with every starter passes on every release", ([template, tools], context) => {
  needs(context, ...tools);
  // The Rust template's own tests compile the same dependencies there.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(TOOLS, "cargo-target") };
  const result = duckext(["test", "--duckdb", "all"], { cwd: generate(template, ALL_STARTERS), env });
  expectRun(result, 0, `Passed on DuckDB ${RELEASES.join(", ")}.`);
  for (const release of RELEASES) expect(rowOf(result.stdout, release)).toBe("6 0 0 ok ok ok ok");
});

describe("a faulty extension", () => {
  test("a wrong value shows the file, the line, the SQL and a diff", (context) => {
    const cwd = projectWith(context, { ...GOOD, "test/wrong.test": greets("you", "Bye\x1b[2J") });
    const result = duckext(["test", ...BOTH_ENGINES], { cwd });
    expectRun(
      result,
      1,
      `FAIL test/wrong.test:3 on DuckDB ${FROM_PYTHON}, ${FROM_NPM}\n`,
      "  | SELECT probe_greet('you')\n  - expected  + actual\n  -Bye\\u001b[2J\n  +Hello, you!\n",
    );
    expect(rowOf(result.stdout, FROM_NPM)).toBe("1 1 0 ok ok ok FAIL");
  });

  test("a crash names the record, and the next file still runs", (context) => {
    const cwd = projectWith(context, { ...GOOD, "test/crash.test": greets("crash") });
    const result = duckext(["test", ...BOTH_ENGINES], { cwd });
    expectRun(result, 1, "FAIL test/crash.test:3", "DuckDB crashed (SIGSEGV)", "| SELECT probe_greet('crash')");
    for (const release of [FROM_PYTHON, FROM_NPM]) expect(rowOf(result.stdout, release)).toMatch(/^1 1 0 /);
  });

  test.for([FROM_PYTHON, FROM_NPM])("an endless loop is stopped on %s", (release, context) => {
    const cwd = projectWith(context, { "test/spin.test": greets("spin") });
    const result = duckext(["test", "--duckdb", release, "--timeout", "6"], { cwd });
    expectRun(result, 1, "FAIL test/spin.test:3", "still running after 6 seconds", "| SELECT probe_greet('spin')");
  });

  test("an interrupt ends the run and leaves no scratch folder", async (context) => {
    const cwd = projectWith(context, { "test/spin.test": greets("spin") });
    const scratch = tempDir();
    const options = { cwd, env: { ...TEST_ENV, TMPDIR: scratch }, stdio: "ignore" };
    const child = spawn(process.execPath, [join(ROOT, "bin", "duckext.js"), "test"], options);
    await vi.waitUntil(() => existsSync(join(cwd, "spinning")), { timeout: 120_000 });
    child.kill("SIGINT");
    expect(await emitted(child, "exit")).toEqual([130, null]);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test("writing at load time fails read-only, and a built-in name is a warning", (context) => {
    const env = { ON_LOAD: "CREATE OR REPLACE MACRO reverse(text) AS text" };
    const result = duckext(["test", "--duckdb", "all"], { cwd: projectWith(context, GOOD), env });
    expectRun(result, 1, "on a read-only database: probe does not load", "DuckDB already has `reverse`");
    for (const release of RELEASES) expect(rowOf(result.stdout, release)).toBe("1 0 0 ok FAIL warn FAIL");
  });

  test("hello_world runs against the local build, and can be left out", (context) => {
    const example = "INSTALL probe FROM community;\nLOAD probe;\nSELECT probe_greet('a');\nSELECT probe_gret('b');";
    const cwd = projectWith(context, GOOD, example);
    expectRun(duckext(["test"], { cwd }), 1, "FAIL hello_world", "name probe_gret does not exist");
    expectRun(duckext(["test", "--no-hello-world"], { cwd }), 0);
  });

  test("no tests, or only skipped ones, is not success", (context) => {
    const none = duckext(["test", projectWith(context, {})]);
    expect(none).toMatchObject({ status: 1, stderr: expect.stringContaining("no .test file") });
    const skipped = duckext(["test", projectWith(context, { "test/typo.test": "require prob\n" })]);
    expectRun(skipped, 1, "`prob` is neither probe nor", "every test file was skipped");
  });

  test("a binary that is tied to one release is tested there, and fails once elsewhere", (context) => {
    const cwd = projectWith(context, { "test/a.test": "require probe\n\nstatement ok\nSELECT 1\n" });
    const library = compileLibrary("_Bool probe_init_c_api(void *info, void *access) { return 1; }");
    const stamp = { abiType: "C_STRUCT_UNSTABLE", duckdbVersion: FROM_NPM, extensionVersion: "1" };
    const file = "probe.duckdb_extension";
    const dir = tempDir({ [file]: appendFooter(library, { ...stamp, platform: hostPlatform() }) });
    const args = ["test", "--extension", join(dir, file)];
    expectRun(duckext(args, { cwd }), 0, `Passed on DuckDB ${FROM_NPM}.`);
    expectRun(
      duckext([...args, ...BOTH_ENGINES], { cwd }),
      1,
      `FAIL set-up on DuckDB ${FROM_PYTHON}\n`,
      "does not load",
    );
  });

  test("a crash at exit fails the run, on both engines", (context) => {
    const result = duckext(["test", ...BOTH_ENGINES], { cwd: projectWith(context, GOOD), env: { AT_EXIT: "crash" } });
    expectRun(result, 1, `FAIL process on DuckDB ${FROM_PYTHON}, ${FROM_NPM}`, "as the process ended: DuckDB crashed");
  });

  test("a panic's message outlives a long stack", (context) => {
    const result = duckext(["test", "test"], { cwd: projectWith(context, { "test/panic.test": greets("panic") }) });
    expectRun(result, 1, "panicked at src/lib.rs:1:1:\n  on purpose\n", "299: a frame");
  });

  test("a replaced overload is found, though the catalog may not show it, and so is a name of the shell's", (context) => {
    const env = { GREET_NAME: "reverse", ON_LOAD: "CREATE MACRO sql_auto_complete(a) AS a" };
    const cwd = projectWith(context, { "test/a.test": "require probe\n\nstatement ok\nSELECT reverse('a')\n" });
    const { stdout } = duckext(["test", ...BOTH_ENGINES], { cwd, env });
    expect(stdout).toContain(
      `on DuckDB ${FROM_PYTHON}, ${FROM_NPM}\n  DuckDB already has \`reverse\`, \`sql_auto_complete\``,
    );
  });

  test("what one file leaves in the process does not fail the next", (context) => {
    const first = greets("once", "Hello, once!");
    const result = duckext(["test", "test"], {
      cwd: projectWith(context, { "test/a.test": first, "test/b.test": first }),
    });
    expectRun(result, 0, "warn test/b.test", "line 3 fails in a process that has had another database open");
  });

  test("a crash that an earlier file has prepared fails the run, but not the file that meets it", (context) => {
    const cwd = projectWith(context, { "test/a.test": greets("rot"), ...GOOD });
    const result = duckext(["test", "test"], { cwd });
    expectRun(result, 1, "FAIL process", "in test/good.test: DuckDB crashed");
    expect(rowOf(result.stdout, FROM_PYTHON)).toMatch(/^2 0 0 /);
  });

  test("the Makefile's exports reach the tests and the extension, and --descriptor names the example", (context) => {
    const test = "require-env GREET_NAME hail\n\nrequire probe\n\nstatement ok\nSELECT hail('a')\n";
    const other = "extension:\n  name: probe\ndocs:\n  hello_world: SELECT elsewhere()\n";
    const cwd = projectWith(context, { "test/a.test": test, "test/other.yml": other });
    const Makefile = readFileSync(join(cwd, "Makefile"), "utf8");
    context.onTestFinished(() => void writeFiles(cwd, { Makefile }));
    writeFiles(cwd, { Makefile: `${Makefile}export GREET_NAME = hail\n` });
    const result = duckext(["test", "--descriptor", "test/other.yml"], { cwd });
    expectRun(result, 1, "name elsewhere does not exist");
    expect(rowOf(result.stdout, FROM_PYTHON)).toMatch(/^1 0 0 FAIL /);
  });

  test("naming a failure's place runs only that file, and the report fits 80 columns", (context) => {
    const long = `include ${"x".repeat(1e6)}\n`;
    const cwd = projectWith(context, { "test/a.test": long, "test/b.test": greets("crash") }, "nonsense");
    const result = duckext(["test", "test/a.test:1"], { cwd });
    expectRun(result, 1, "FAIL test/a.test:1");
    expect(rowOf(result.stdout, FROM_PYTHON)).toBe("0 1 0 - - - FAIL");
    expect(result.stdout.length).toBeLessThan(3000);
    expect(result.stdout.split("\n").filter((line) => line.length > 80 && !line.includes("xxx"))).toEqual([]);
    expect(result.stderr).toMatch(/FAIL test\/a.test \([\d.]+ m?s\)\nTook /);
  });

  test("--bail stops at the first failure, and JSON and JUnit say the same", (context) => {
    const cwd = projectWith(context, { "test/a.test": greets("you", "<&\x01"), ...GOOD });
    const json = duckext(["test", "test", "--bail", "--format", "json", ...BOTH_ENGINES], { cwd });
    const failed = { name: "test/a.test", status: "failed", seconds: expect.any(Number), failure: { line: 3 } };
    expect(JSON.parse(json.stdout)).toMatchObject({
      ok: false,
      releases: [{ release: FROM_PYTHON, files: [failed], notRun: ["test/good.test"] }],
    });
    const junit = duckext(["test", "test", "--format", "junit"], { cwd });
    const read = `import json, sys, xml.etree.ElementTree as xml
root = xml.fromstring(json.load(sys.stdin))
print(json.dumps([root.get("tests"), root.get("failures"), root.find(".//failure").text]))`;
    expect(python(read, junit.stdout)).toEqual(["2", "1", expect.stringMatching(/^test\/a.test:3\n.*\n-<&/s)]);
    expect([json.status, junit.status]).toEqual([1, 1]);
  });

  test("--update rewrites a result and completes the function CSV, but blesses no crash", (context) => {
    const csv = "example;function\r\nx;probe_gone";
    const crashing = `${greets("you", "stale")}\n${greets("crash")}`;
    const files = {
      "test/a.test": greets("you", "Bye"),
      "test/b.test": crashing,
      "docs/function_descriptions.csv": csv,
    };
    const cwd = projectWith(context, files);
    expectRun(duckext(["test"], { cwd }), 1, "describes `probe_gone`", "has no row for `probe_greet`");
    expectRun(duckext(["test", "--update"], { cwd }), 1, "updated test/a.test", "  -Bye\n  +Hello, you!\n", "crashed");
    const now = Object.keys(files).map((file) => readFileSync(join(cwd, file), "utf8"));
    expect(now).toEqual([greets("you"), crashing, `${csv}\r\n;probe_greet\r\n`]);
  });

  test("code that does not compile fails the run", (context) => {
    const cwd = projectWith(context, GOOD);
    const source = readFileSync(join(cwd, "src", "extension.c"));
    context.onTestFinished(() => void writeFiles(cwd, { "src/extension.c": source }));
    writeFiles(cwd, { "src/extension.c": "#error on purpose" });
    expect(duckext(["test"], { cwd })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("on purpose"),
    });
    const { error } = JSON.parse(duckext(["test", "--format", "json"], { cwd }).stdout);
    expect(error.compilerErrors).toMatchObject([{ file: "src/extension.c", line: 1 }]);
  });
});

test.for([
  [["--duckdb", "newest"], "`newest` is not a DuckDB release"],
  [["--platform", "osx"], "Tests cannot run here for `osx`"],
  [["--timeout", "0"], "`0` is not a time limit"],
  [["absent.test"], "`absent.test` does not exist"],
  [[], "is not an extension's folder"],
])("refuses %j", ([args, message]) => {
  const result = duckext(["test", ...args], { cwd: tempDir() });
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

import { spawn } from "node:child_process";
import { once as emitted } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { appendFooter } from "../../src/binary/footer.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { once } from "../../src/support/once.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { compileLibrary } from "../support/libraries.js";
import { createDuckdbExt, duckext, TEST_ENV } from "../support/run.js";
import { needs, TOOLS } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const [FROM_PYTHON, FROM_NPM] = RELEASES;
const BOTH_ENGINES = ["--duckdb", `${FROM_PYTHON},${FROM_NPM}`];
const C_TOOLS = ["cc", "cmake", "cargo", "python"];
const ALL_STARTERS = "scalar,table,aggregate,cast,macro";

function generate(template, starters) {
  const dir = join(tempDir(), "it's a probe");
  const flags = "--name probe --maintainer example --github example/probe --yes --no-git".split(" ");
  expect(createDuckdbExt([dir, "--template", template, "--with", starters, ...flags]).status).toBe(0);
  return dir;
}

const rowOf = (stdout, release) =>
  stdout
    .match(new RegExp(`^${release} .*`, "m"))?.[0]
    .split(/ +/)
    .slice(2)
    .join(" ");

function expectRun(result, status, ...texts) {
  expect(result.status, result.stdout + result.stderr).toBe(status);
  for (const text of texts) expect(result.stdout).toContain(text);
}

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

const MISBEHAVE = `
  if (name_size == 5 && !memcmp(name, "crash", 5)) *(volatile int *)0 = 1;
  if (name_size == 4 && !memcmp(name, "spin", 4)) {
    fclose(fopen("spinning", "w"));
    for (volatile int forever = 1; forever;) {}
  }
  const size_t size =`;

const greets = (name, expected = `Hello, ${name}!`) =>
  `require probe\n\nquery T\nSELECT probe_greet('${name}')\n----\n${expected}\n`;

/** A C project whose function crashes or spins on request, and whose entry point runs the SQL in ON_LOAD. */
const faultyProject = once(() => {
  const dir = generate("c", "scalar");
  const edit = (file, from, to) => {
    const text = readFileSync(join(dir, file), "utf8").replace(from, to);
    writeFiles(dir, { [file]: `#include <stdio.h>\n#include <stdlib.h>\n${text}` });
  };
  edit("src/scalar_greet.c", "const size_t size =", MISBEHAVE);
  edit(
    "src/extension.c",
    "bool loaded = true;",
    `bool loaded = !getenv("ON_LOAD") || duckdb_query(connection, getenv("ON_LOAD"), NULL) == DuckDBSuccess ||
       fail_load(&loader, "ON_LOAD failed");`,
  );
  return dir;
});

function projectWith(context, tests, helloWorld = "SELECT 1") {
  needs(context, ...C_TOOLS);
  const dir = faultyProject();
  for (const path of ["test", "spinning"]) rmSync(join(dir, path), { recursive: true, force: true });
  const descriptor = `extension:\n  name: probe\ndocs:\n  hello_world: ${JSON.stringify(helloWorld)}\n`;
  return writeFiles(dir, { "description.yml": descriptor, ...tests });
}

const GOOD = { "test/good.test": greets("you") };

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

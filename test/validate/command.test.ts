import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { main } from "../../src/cli/main.js";
import { parsePlainFlags } from "../../src/cli/quick/parse-flags.js";
import { validate } from "../../src/index.js";
import { RULES } from "../../src/validate/rules/index.js";
import { ROOT, tempDir } from "../support/files.js";
import { DESCRIPTOR, descriptorFile, FIXTURES, projectDir } from "../support/fixtures.js";
import { duckext, TEST_ENV } from "../support/run.js";

const FAULTY = join(FIXTURES, "faulty");
const inFaulty = (args, env) => duckext(["validate", ...args], { cwd: FAULTY, env });

test.for(["pretty", "json", "github"])("the %s report of a faulty descriptor is as expected", async (format) => {
  const { status, stdout, stderr } = inFaulty(["description.yml", "--format", format]);
  expect([status, stderr]).toEqual([1, ""]);
  await expect(stdout).toMatchFileSnapshot(join(FAULTY, `expected.${format}`));
});

test("the library gives what --format json prints", async () => {
  const path = join(FAULTY, "description.yml");
  expect(await validate(path)).toEqual(JSON.parse(duckext(["validate", path, "--format=json"]).stdout));
});

test("the SARIF report fits the 2.1.0 schema, for any path", () => {
  const schema = join(ROOT, "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const fits = new Ajv({ schemaId: "auto", validateSchema: false, format: "full" }).compile({
    ...JSON.parse(readFileSync(schema, "utf8")),
    $schema: undefined,
  });
  const cwd = tempDir({ "é #%/description.yml": readFileSync(join(FAULTY, "description.yml")) });
  const report = JSON.parse(duckext(["validate", "é #%", "--format", "sarif"], { cwd }).stdout);
  expect(fits(report) || fits.errors).toBe(true);
  expect(fits({ ...report, runs: [{}] })).toBe(false);
  const [{ results, tool }] = report.runs;
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("%C3%A9%20%23%25/description.yml");
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(results.map(({ ruleId }) => ruleId));
});

test("a stranger's text steers neither a terminal nor a workflow", () => {
  const hostile = String.raw`"x\e[2J\n::error::owned"`;
  const cwd = tempDir({ "a,b::c\n/description.yml": DESCRIPTOR.replace("MIT", hostile).replace("my_ext", hostile) });
  for (const format of ["pretty", "github"]) {
    const { stdout } = duckext(["validate", "a,b::c\n", "--format", format], { cwd });
    expect(stdout).toContain("owned");
    expect(stdout).not.toMatch(/\x1b|^\s*::error::/m);
  }
  expect(duckext(["validate", "a,b::c\n", "--format", "github"], { cwd }).stdout).toContain(
    "file=a%2Cb%3A%3Ac%0A/description.yml,",
  );
});

test("the exit code follows the preset and --strict", () => {
  const status = (change, ...flags) => duckext(["validate", descriptorFile(change), ...flags]).status;
  expect([
    status(["MIT", "Mine"]),
    status(["MIT", "Mine"], "--preset", "registry"),
    status(["MIT", "Mine"], "--preset", "registry", "--strict"),
  ]).toEqual([1, 0, 1]);
  expect(status([/ref: .*/.exec(DESCRIPTOR)[0], "ref: v1.0.0"], "--strict")).toBe(0);
});

test.for([
  [["nowhere"], /`nowhere` does not exist/],
  [[], /holds no description.yml/],
  [["--format", "xml"], /Choices: "pretty"/],
  [["--nope"], /Unknown argument: nope/],
  [["--ref"], /Not enough arguments following: ref/],
  [["--duckdb", "newest"], /not a DuckDB release/],
  [["--descriptor", "none.yml"], /does not exist/],
  [["--ref", "HEAD", "--staged"], /two different trees/],
  [["--fix", "--staged"], /works on the working tree/],
])("validate %j is wrong usage", ([args, message]) => {
  const { status, stdout, stderr } = duckext(["validate", ...args], { cwd: tempDir() });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^help: /m);
});

test("colour follows NO_COLOR and FORCE_COLOR", () => {
  expect(inFaulty([], { FORCE_COLOR: "1", NO_COLOR: undefined }).stdout).toContain("\x1b[31m");
  expect(inFaulty([], { FORCE_COLOR: "1", NO_COLOR: "1" }).stdout).not.toContain("\x1b");
});

test("a long report arrives whole through a slow pipe, and a closed pipe is no failure", async () => {
  const handles = Array(50).fill("- Not A Handle").join("\n    ");
  const paths = Array.from({ length: 60 }, () => descriptorFile(["- myhandle", handles]));
  const start = () =>
    spawn(process.execPath, [join(ROOT, "bin/duckext.js"), "validate", ...paths, "--format", "json"], {
      env: TEST_ENV,
    });
  const chunks = await start().stdout.toArray();
  expect(JSON.parse(Buffer.concat(chunks).toString()).summary.warnings).toBe(3000);
  const closed = start();
  closed.stdout.destroy();
  expect([(await once(closed, "exit"))[0], (await closed.stderr.toArray()).join("")]).toEqual([0, ""]);
});

test("the quick start and yargs read a command line alike", async () => {
  const dir = projectDir("c", { "description.yml": ["MIT", "Mine"] });
  for (const args of [
    [dir],
    ["--strict", dir, "--preset=registry"],
    ["--format", "json", "--format", "github", "--", dir],
    [dir, "--duckdb", "1.1.0", "--quiet"],
  ]) {
    expect(parsePlainFlags(args)).toBeDefined();
    let stdout = "";
    const status = await main(["validate", ...args], {
      stdout: { write: (text) => (stdout += text) },
      stderr: process.stderr,
    });
    expect(duckext(["validate", ...args], { env: { NO_COLOR: "1" } })).toMatchObject({
      status,
      stdout: stdout.replace(/\x1b\[\d+m/g, ""),
    });
  }
  for (const args of [
    ["--help"],
    ["--no-strict"],
    ["--strict", "false"],
    ["--strict=false"],
    ["--ref", "--fix"],
    ["--constructor"],
  ]) {
    expect(parsePlainFlags(args)).toBeUndefined();
  }
});

test("a code cache that is cut off, foreign or unwritable changes nothing", () => {
  const env = { DUCKEXT_CACHE_DIR: tempDir() };
  const expected = inFaulty([], env);
  const [name] = readdirSync(join(env.DUCKEXT_CACHE_DIR, "code"));
  const path = join(env.DUCKEXT_CACHE_DIR, "code", name);
  const whole = readFileSync(path);
  expect(inFaulty([], env)).toEqual(expected);
  for (const spoilt of [whole.subarray(0, 5000), Buffer.from(whole).fill("0", 0, 32)]) {
    writeFileSync(path, spoilt);
    expect(inFaulty([], env)).toEqual(expected);
    expect(readFileSync(path).subarray(0, 32)).toEqual(whole.subarray(0, 32));
  }
  expect(inFaulty([], { DUCKEXT_CACHE_DIR: path })).toEqual(expected);
});

test("explain lists every rule, shows one, and corrects a misspelt id", () => {
  expect(
    duckext(["explain"])
      .stdout.trimEnd()
      .split("\n")
      .map((line) => line.split(" ")[0])
      .sort(),
  ).toEqual([...RULES.keys()].sort());
  expect(duckext(["explain", "license/not-spdx"]).stdout).toMatch(
    /warning under --preset registry.*Bad.*BSL 1\.1.*Good.*BUSL-1\.1/s,
  );
  expect(duckext(["explain", "lib-name"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("`cargo/lib-name`"),
  });
});

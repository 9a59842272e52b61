import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, tempDir } from "../support/files.js";
import { descriptorFile, findingsOf, projectDir, projectFiles, readFiles, rulesOf } from "../support/fixtures.js";
import { duckext, run, TEST_ENV } from "../support/run.js";

const LAUNCHER = join(ROOT, "bin", "duckext.js");

/** Runs duckext after a script that changes how Node's `fs` behaves. */
function withFs(patch, args) {
  const script = `import fs from "node:fs";\nimport { syncBuiltinESMExports } from "node:module";\n${patch}\nsyncBuiltinESMExports();`;
  const path = join(tempDir({ "patch.mjs": script }), "patch.mjs");
  return run(process.execPath, ["--import", pathToFileURL(path).href, LAUNCHER, ...args]);
}

test("a code cache that is damaged at its right length is passed over and written anew", () => {
  const [dir, cache] = [projectDir("c"), tempDir()];
  const validate = () => duckext(["validate", dir], { env: { DUCKEXT_CACHE_DIR: cache } });
  const sound = validate();
  const path = join(cache, "code", readdirSync(join(cache, "code"))[0]);
  const damaged = readFileSync(path).fill(0xa5, 5_000, 50_000);
  writeFileSync(path, damaged);
  expect(validate()).toEqual(sound);
  expect(readFileSync(path).equals(damaged)).toBe(false);
});

test.for([["validate", descriptorFile()], ["explain"], ["--help"]])("%s names a full stdout", (args, context) => {
  context.skip(!existsSync("/dev/full"), "this system has no /dev/full");
  const full = openSync("/dev/full", "w");
  const { status, stderr } = duckext(args, { stdio: ["ignore", full, "pipe"] });
  closeSync(full);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: The output could not be written.*\nhelp: .*\n$/),
  ]);
});

test("a closed stderr changes no result", async () => {
  const args = ["init", projectDir("c", { "description.yml": null }), "--yes"];
  const child = spawn(process.execPath, [LAUNCHER, ...args], { env: TEST_ENV, stdio: ["ignore", "ignore", "pipe"] });
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a stdout that cannot be examined is still written to", () => {
  const patch = `const { fstatSync } = fs;
    fs.fstatSync = (descriptor, ...rest) => { if (descriptor < 3) throw new Error("EISDIR"); return fstatSync(descriptor, ...rest); };`;
  expect(withFs(patch, ["validate", descriptorFile()])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No findings"),
  });
});

test("Ctrl-C in the middle of --fix leaves the folder as it was", (context) => {
  context.skip(process.platform === "win32", "Windows cannot send a process Ctrl-C");
  const dir = projectDir("c", { "description.yml": ["license:", "licence:"] });
  const before = readFiles(dir);
  const patch = `const { renameSync } = fs;
    fs.renameSync = (from, to) => { if (to.endsWith(".yml")) process.kill(process.pid, "SIGINT"); renameSync(from, to); };`;
  expect(withFs(patch, ["validate", "--fix", dir]).status).toBe(130);
  expect(readFiles(dir)).toEqual(before);
});

test("a rule that one line raises without end is shown 50 times, and the rest are counted", async () => {
  const line = `include ${Array.from({ length: 5_000 }, (_, index) => `m${index}`).join(" ")}\n`;
  const findings = await findingsOf(projectDir("c", { Makefile: projectFiles("c").Makefile + line }));
  expect(findings).toHaveLength(50);
  expect(findings.at(-1).message).toMatch(/4950 more like this are not shown\.$/);
});

test.for(['"', "'", '"""', "'''"])("a long TOML string in %s is read, and what follows it too", async (mark) => {
  const manifest = ["[package]", `[package]\ndescription = ${mark}${"[é, ".repeat(40_000)}${mark}`];
  expect(await rulesOf(projectDir("rust", { "Cargo.toml": manifest }))).toEqual([]);
});

test.for([
  [`[${"1,".repeat(450_000)}]`, "more than 30000 keys and values"],
  [`${"[".repeat(200)}${"]".repeat(200)}`, "nests more than 100"],
])("a TOML value past a limit is refused for that", async ([value, cause]) => {
  const dir = projectDir("rust", { "Cargo.toml": ["[package]", `[package]\nmetadata.x = ${value}`] });
  expect(await findingsOf(dir)).toMatchObject([{ rule: "cargo/unreadable", message: expect.stringContaining(cause) }]);
});

test.for(["::error::x", "  ::error::x", "a ##[error]x"])("the name %j gives a CI log no command", (name) => {
  const { stdout } = duckext(["validate", descriptorFile(["my_ext", JSON.stringify(name)])]);
  expect(stdout).toContain("name/pattern");
  expect(stdout).not.toMatch(/^\s*::|##\[/m);
});

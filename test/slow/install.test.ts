import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { readFiles } from "../support/fixtures.js";
import { createDuckdbExt, mustRun, run } from "../support/run.js";
import { OUTSIDE_NPM, snapshotRepository } from "../support/snapshot.js";

const FLAGS = ["--yes", "--no-git", "--maintainer", "myhandle", "--github", "myorg/my-ext"];
const npm = (cwd, ...args) => mustRun("npm", args, { cwd, env: OUTSIDE_NPM });
const tool = (name, ...args) => run(join(ROOT, "node_modules", ".bin", name), args);
const emptyPackage = () => tempDir({ "package.json": '{ "type": "module" }' });

let source;
let tarballs;
let expectedFiles;

beforeAll(() => {
  source = snapshotRepository().dir;
  // Packing builds anew, which must not disturb the dist/ that other tests are running.
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  tarballs = npm(source, "run", "--silent", "pack", "--", tempDir()).trim().split("\n");
  const cwd = tempDir();
  createDuckdbExt(["my_ext", ...FLAGS], { cwd });
  expectedFiles = readFiles(join(cwd, "my_ext"));
});

function expectMainJob(cwd, create, duckext) {
  const start = ([program, ...first], ...args) => run(program, [...first, ...args], { cwd, env: OUTSIDE_NPM });
  expect(start(create, "my_ext", ...FLAGS)).toMatchObject({ status: 0 });
  expect(readFiles(join(cwd, "my_ext"))).toEqual(expectedFiles);
  expect(Object.keys(expectedFiles)).toEqual(
    expect.arrayContaining([".gitignore", ".gitmodules", ".cargo/config.toml"]),
  );
  expect(start(duckext, "validate", "my_ext", "--strict")).toMatchObject({ status: 0 });
  writeFiles(cwd, { "my_ext/Cargo.toml": expectedFiles["Cargo.toml"].replace("cdylib", "rlib") });
  expect(start(duckext, "validate", "my_ext")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("cargo/crate-type"),
  });
}

const SOURCES = { "the tarballs": () => tarballs, "a git URL": () => [`git+${pathToFileURL(source)}`] };

test.for(Object.keys(SOURCES))("both commands work when installed globally from %s", (from) => {
  const prefix = tempDir();
  npm(prefix, "install", "--global", "--prefix", prefix, ...SOURCES[from]());
  expectMainJob(tempDir(), [join(prefix, "bin", "create-duckdb-ext")], [join(prefix, "bin", "duckext")]);
});

test("both commands work when installed in a project from a git URL", () => {
  const cwd = emptyPackage();
  npm(cwd, "install", ...SOURCES["a git URL"]());
  expectMainJob(cwd, ["npx", "--no", "--", "create-duckdb-ext"], ["npx", "--no", "--", "duckext"]);
});

test("installed from the tarballs, `npm create` and `npx` work, and so does the library with its types", () => {
  const cwd = emptyPackage();
  npm(cwd, "install", ...tarballs);
  expectMainJob(cwd, ["npm", "create", "--no", "duckdb-ext", "--"], ["npx", "--no", "--", "duckext"]);
  expect(existsSync(join(cwd, "node_modules/duckext/schemas/description.schema.json"))).toBe(true);

  writeFiles(cwd, {
    "use.ts": `
      import { classifyExtensionVersion, generateScaffold, type Report, validate } from "duckext";
      const report: Report = await validate("my_ext", { preset: "registry" });
      // @ts-expect-error There is no such preset.
      const refused = () => validate(".", { preset: "lenient" });
      const paths: string[] = generateScaffold({ name: "my_ext" }).map(({ path }) => path);
      console.log(report.summary.errors, paths.includes("Makefile"), classifyExtensionVersion("1.0.0"));`,
  });
  const compiled = run(
    join(ROOT, "node_modules/.bin/tsc"),
    ["--strict", "--module", "nodenext", "--target", "es2022", "use.ts"],
    { cwd },
  );
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  expect(mustRun(process.execPath, ["use.js"], { cwd, env: { NO_COLOR: "1" } })).toBe("1 true stable\n");
});

test("publint and arethetypeswrong accept both packages", () => {
  expect(tarballs).toHaveLength(2);
  for (const tarball of tarballs) {
    expect(tool("publint", "--strict", tarball)).toMatchObject({ status: 0 });
    expect(tool("attw", "--profile", "esm-only", tarball)).toMatchObject({ status: 0 });
  }
});

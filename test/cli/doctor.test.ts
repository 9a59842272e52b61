import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { host } from "../../src/support/host.js";
import { OWN_MARK } from "../../src/support/own-folder.js";
import { tempDir, writeFiles } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { pathWith, pythonStandIn } from "../support/programs.js";
import { commitAll, duckext } from "../support/run.js";
import { needs } from "../support/tools.js";

const doctor = (cwd, cache, env) => duckext(["doctor"], { cwd, env: { DUCKEXT_CACHE_DIR: cache, ...env } });

test("it tells what the project needs and has, within 80 columns, and writes nothing", (context) => {
  needs(context, "cmake", "cc", "make", "python3");
  const dir = projectDir("c", { "description.yml": ["license: MIT", "license: MIT\n  excluded_platforms: wasm"] });
  const cache = tempDir({ [`zig/old/${OWN_MARK}`]: "x".repeat(3e6) });
  commitAll(dir);
  duckext(["hook", "install"], { cwd: dir });
  const { status, stdout } = doctor(join(dir, "src"), cache);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^To build my_ext \(C\)\n +ok +CMake +\d.*- +zig .*- +DuckDB v2\.0\.0 .*ok +hook .*cache +3 MB/s,
  );
  expect(stdout).toContain(cache);
  expect(stdout).not.toContain("emscripten");
  expect(stdout.split("\n").filter((line) => line.length > 80 && !line.includes(cache))).toEqual([]);
  expect(readdirSync(cache)).toEqual(["zig"]);
});

test("a missing compiler and a cache that cannot be written are named with their cures, and fail", () => {
  const dir = projectDir("rust");
  const { status, stdout } = doctor(dir, join(dir, "Makefile", "cache"), { PATH: tempDir() });
  expect(status).toBe(1);
  expect(stdout).toMatch(/MISSING cargo +\S.*rustup\s+target\s+add.*DUCKEXT_CACHE_DIR.*\nMissing: cargo, /is);
});

test("outside a project it shows the tools of every template", () => {
  expect(doctor(tempDir(), tempDir()).stdout).toMatch(/^No project is here.* cargo .* CMake /s);
});

test("with the cache in the project's own folder, only what duckext made is to be removed", () => {
  const dir = projectDir("c");
  const advice = () => doctor(dir, ".", { PATH: tempDir() }).stdout.match(new RegExp(`${host.removeCommand}.*`, "g"));
  expect(advice()).toBeNull();
  writeFiles(dir, { [`engines/v1.4.3-wasm/${OWN_MARK}`]: "", "engines/notes.md": "mine" });
  expect(advice()).toEqual([`${host.removeCommand} ${host.shellQuote(join(dir, "engines", "v1.4.3-wasm"))}`]);
});

test("a tool that is too old, does not run or cannot compile is missing, and so is a Python that is too old", (context) => {
  const PATH = pathWith(context, {
    cmake: "echo cmake version 3.10.2",
    make: "echo 'error: no developer tools were found' >&2; exit 1",
    cc: `[ "$1" = --version ] && echo 'cc 12.2.0' || { echo 'fatal error: stdio.h: not found' >&2; exit 1; }`,
    python3: pythonStandIn({ version: "3.9.18" }),
  });
  const dir = projectDir("c");
  writeFiles(dir, { "CMakeLists.txt": "cmake_minimum_required(VERSION 3.20...3.31)\n" });
  const { status, stdout } = doctor(dir, tempDir(), { PATH, CC: undefined, CMAKE_GENERATOR: undefined });
  const said = stdout.replace(/\s+/g, " ");
  expect(said).toContain("MISSING CMake 3.10.2 is too old: the build needs 3.20.");
  expect(said).toContain(`MISSING make make does not run (error: no developer tools were found).`);
  expect(said).toContain("MISSING C compiler 12.2.0 cannot compile C (fatal error: stdio.h: not found).");
  expect(said).toMatch(/MISSING Python DuckDB v2.0.0 needs Python 3.11 or later.* Python 3.9.18 \(.*\) is too old/);
  expect(status).toBe(1);
});

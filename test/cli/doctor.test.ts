import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { commitAll, duckext } from "../support/run.js";
import { needs } from "../support/tools.js";

const doctor = (cwd, cache, env) => duckext(["doctor"], { cwd, env: { DUCKEXT_CACHE_DIR: cache, ...env } });

test("it tells what the project needs and has, within 80 columns, and writes nothing", (context) => {
  needs(context, "cmake", "cc", "make", "python3");
  const dir = projectDir("c", { "description.yml": ["license: MIT", "license: MIT\n  excluded_platforms: wasm"] });
  const cache = tempDir({ filler: "x".repeat(3e6) });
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
  expect(readdirSync(cache)).toEqual(["filler"]);
});

test("a missing compiler and a cache that cannot be written are named with their cures, and fail", () => {
  const dir = projectDir("rust");
  const { status, stdout } = doctor(dir, join(dir, "Makefile", "cache"), { PATH: tempDir() });
  expect(status).toBe(1);
  expect(stdout).toMatch(/MISSING cargo +Install Rust.*rustup\s+target\s+add.*DUCKEXT_CACHE_DIR.*\nMissing: cargo, /s);
});

test("outside a project it shows the tools of every template", () => {
  expect(doctor(tempDir(), tempDir()).stdout).toMatch(/^No project is here.* cargo .* CMake /s);
});

import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { ensureEngine } from "../../src/engines/ensure.js";
import { tempDir } from "../support/files.js";
import { duckext } from "../support/run.js";
import { setupIn } from "../support/sqllogic.js";

test.for(RELEASE_LINES.slice(0, 2))("an engine of $duckdb without a seal serves, or heals", ({ duckdb }, context) => {
  const cwd = tempDir({ Makefile: "EXTENSION_NAME=probe\n", "test/a.test": "statement ok\nSELECT 1\n" });
  const { extension } = setupIn(context, cwd, { release: duckdb });
  const { dir, library } = ensureEngine(duckdb);
  const env = { DUCKEXT_CACHE_DIR: tempDir() };
  const copy = join(env.DUCKEXT_CACHE_DIR, "engines", basename(dir));
  cpSync(dir, copy, { recursive: true });
  const runUnsealed = () => {
    rmSync(join(copy, ".duckext-seal.json"));
    return duckext(["test", "test", "--extension", extension.path, "--duckdb", duckdb], { cwd, env });
  };
  expect(runUnsealed()).toMatchObject({ status: 0, stderr: expect.not.stringContaining("Installing") });

  const damaged = join(copy, relative(dir, library));
  writeFileSync(damaged, readFileSync(damaged).fill(0, 0, 4096));
  expect(runUnsealed()).toMatchObject({ status: 0, stderr: expect.stringContaining("is damaged") });
});

import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../support/files.js";
import { FIXTURES, readFiles, withChanges } from "../support/fixtures.js";
import { duckext } from "../support/run.js";
import { needs, TOOLS } from "../support/tools.js";

const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(TOOLS, "cargo-target") };
const FIXTURE = readFiles(join(FIXTURES, "upgrade", "rust"));

function upgrade(cwd) {
  const { status, stdout, stderr } = duckext(["upgrade", "--debug", "--allow-dirty"], { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** From each release to its verdict, and all that was printed. */
function testOnEveryLine(cwd) {
  const { stdout, stderr } = duckext(["test", "--debug", "--duckdb", "all"], { cwd, env });
  const rows = Array.from(stdout.matchAll(/^(v\d\S+) .* (ok|FAIL)$/gm), (row) => row.slice(1));
  return [Object.fromEntries(rows), stdout + stderr];
}

test("an extension on the duckdb crate passes on one line, and after upgrade on all three", (context) => {
  needs(context, "cargo");
  const cwd = tempDir(FIXTURE);
  const [before, first] = testOnEveryLine(cwd);
  expect(before, first).toEqual({ "v2.0.0": "FAIL", "v1.5.6": "ok", "v1.4.5": "FAIL" });
  expect(upgrade(cwd)).toContain("loads in DuckDB v2.0.0, v1.5.6 and v1.4.5");
  const [after, second] = testOnEveryLine(cwd);
  expect(after, second).toEqual({ "v2.0.0": "ok", "v1.5.6": "ok", "v1.4.5": "ok" });
  expect(upgrade(cwd)).toContain("There is no edit to make");
});

test("one that reaches a late slot is refused by DuckDB 1.4, and does not crash it", (context) => {
  needs(context, "cargo");
  const late = 'connection.prepare("SELECT 1")?.column_logical_type(0);\n    connection.register_table';
  const cwd = tempDir(withChanges(FIXTURE, { "src/lib.rs": ["connection.register_table", late] }));
  expect(upgrade(cwd)).toContain("loads in DuckDB v2.0.0 and v1.5.6");
  const [verdicts, output] = testOnEveryLine(cwd);
  expect(verdicts, output).toEqual({ "v2.0.0": "ok", "v1.5.6": "ok", "v1.4.5": "FAIL" });
  expect(output).toContain("does not cover `v1.5.6`");
});

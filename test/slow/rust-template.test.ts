import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { expectProbeToPass, only } from "../probe/support.js";
import { scaffoldOnDisk } from "../scaffold/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { createDuckdbExt, duckext, run } from "../support/run.js";
import { needs, queryDuckdb, TOOLS } from "../support/tools.js";

/** The dependencies take minutes to compile, so every project here shares them. */
const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(TOOLS, "cargo-target") };
const FMT = ["fmt", "--check"];
const CLIPPY = ["clippy", "--all-targets", "--", "-D", "warnings"];

function expectClean({ status, stdout, stderr }) {
  expect(status, stdout + stderr).toBe(0);
  expect(stderr).not.toMatch(/^warning/m);
  return stdout;
}
const cargo = (cwd, args) => expectClean(run("cargo", args, { cwd, env }));

/** For each kind: where a panic goes in a copy of the starter, and a query that reaches it. */
const PANICS = {
  scalar: ["fn greet(name: &str) -> String {", "SELECT pond_bad_scalar('x')"],
  table: ["table_scan_callback!(scan, |info, output| {", "FROM pond_bad_table(1)"],
  aggregate: ["fn add(&mut self, value: f64) {", "SELECT pond_bad_aggregate(i) FROM range(3) AS numbers(i)"],
  cast: ["fn parse(text: &str) -> Option<u32> {", "SELECT CAST('#000000' AS pond_bad_cast)"],
};

function addPanickingCopies(dir) {
  for (const [kind, [line]] of Object.entries(PANICS)) {
    expectClean(duckext(["add", kind, `pond_bad_${kind}`], { cwd: dir }));
    const path = `src/${kind}_bad_${kind}.rs`;
    const source = readFileSync(join(dir, path), "utf8");
    writeFiles(dir, {
      [path]: source.replace(line, `${line} assert!(!std::hint::black_box(true), "${kind} gave up");`),
    });
    rmSync(join(dir, `test/sql/${kind}_bad_${kind}.test`));
  }
}

const dir = join(tempDir(), "pond");
const LOAD = `LOAD '${join(dir, "build/release/pond.duckdb_extension")}'`;

beforeEach((context) => needs(context, "cargo"));

test("a project with every starter passes validate --strict, cargo fmt, clippy, doc and test", () => {
  const flags = ["--yes", "--maintainer=example", "--github=example/pond", "--with=scalar,table,aggregate,cast,macro"];
  expectClean(createDuckdbExt([dir, ...flags]));
  cargo(dir, FMT);
  cargo(dir, CLIPPY);
  const docs = ["doc", "--no-deps", "--document-private-items"];
  expectClean(run("cargo", docs, { cwd: dir, env: { ...env, RUSTDOCFLAGS: "-D warnings" } }));
  expect(cargo(dir, ["test"])).toMatch(/test result: ok\. [1-9]\d* passed/);
  // After Cargo, so that the lock file is judged too.
  expectClean(duckext(["validate", "--strict", dir]));
});

test("with more functions added, it builds one release binary without a warning", () => {
  addPanickingCopies(dir);
  expect(expectClean(duckext(["build"], { cwd: dir, env }))).toContain("pond.duckdb_extension");
});

describe.for(RELEASE_LINES)("that binary in DuckDB $duckdb", ({ duckdb }) => {
  beforeEach((context) => needs(context, "python", duckdb));

  test("passes the project's own SQL tests", () => {
    const { status, stdout, stderr } = duckext(["test", "--duckdb", duckdb], { cwd: dir, env });
    expect(status, stdout + stderr).toBe(0);
    expect(stderr.match(/ok +test\/sql\//g)).toHaveLength(6);
  });

  test("gives probe nothing to find", () => {
    const extension = join(dir, "build/release/pond.duckdb_extension");
    expectProbeToPass(dir, extension, duckdb, only("pond_greet", "pond_rows", "pond_mean"));
  });

  test("gives the right answers", () => {
    const answers = queryDuckdb(duckdb, [
      LOAD,
      "SELECT pond_greet(name) FROM unnest(['Zoë 🦆 of the long name', '', NULL]) AS people(name)",
      "SELECT label, n FROM pond_rows(2, start := 7) ORDER BY n",
      "SELECT count(DISTINCT n), pond_mean(n) FROM pond_rows(100000)",
      "SELECT '#FF8800'::pond_color::VARCHAR, TRY_CAST('x' AS pond_color), '42'::UINTEGER, pond_clamp(15, 0, 10)",
      "FROM pond_rows(-1)",
    ]);
    expect(answers.slice(1)).toEqual([
      { rows: [["Hello, Zoë 🦆 of the long name!"], ["Hello, !"], [null]] },
      {
        rows: [
          ["row 7", 7],
          ["row 8", 8],
        ],
      },
      { rows: [[100000, 50000.5]] },
      { rows: [["#ff8800", null, 42, 10]] },
      { error: expect.stringContaining("count must be zero or more") },
    ]);
  });

  test("turns a panic into a SQL error, and goes on", () => {
    const queries = Object.values(PANICS).map(([, query]) => query);
    expect(queryDuckdb(duckdb, [LOAD, ...queries, "SELECT pond_greet('again')"]).slice(1)).toEqual([
      ...Object.keys(PANICS).map((kind) => ({ error: expect.stringContaining(`${kind} gave up`) })),
      { rows: [["Hello, again!"]] },
    ]);
  });

  test("loads on a read-only database, and twice on a persistent one", () => {
    const database = join(tempDir(), "saved.duckdb");
    const answers = (readOnly) =>
      queryDuckdb(duckdb, [LOAD, "SELECT pond_greet('x')", "SELECT pond_clamp(5, 0, 1)"], { database, readOnly }).slice(
        1,
      );
    const greeting = { rows: [["Hello, x!"]] };
    queryDuckdb(duckdb, ["CREATE TABLE mine (i INTEGER)"], { database });
    expect(answers(true)).toEqual([greeting, { error: expect.stringContaining("pond_clamp does not exist") }]);
    for (const readOnly of [false, false, true]) expect(answers(readOnly)).toEqual([greeting, { rows: [[1]] }]);
  });
});

// Each name is one that Rust or Cargo could take amiss.
test.for([
  ["scalar", "two__underscores"],
  ["table", "test"],
  ["aggregate", "fn"],
  ["cast", "p".repeat(64)],
  ["macro", "std"],
])("the %s starter alone, in an extension called %s, passes fmt and clippy", ([kind, name]) => {
  const alone = scaffoldOnDisk({ name, starters: [kind] });
  cargo(alone, FMT);
  cargo(alone, CLIPPY);
});

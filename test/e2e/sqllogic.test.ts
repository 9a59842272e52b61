import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { query, runIn, runText } from "../support/sqllogic.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const [FROM_PYTHON, FROM_NPM] = RELEASES;
const FIXTURES = join(ROOT, "fixtures", "sqllogic");

vi.stubEnv("DUCKEXT_FIXTURE", "set");

const PASSING = query("SELECT 'é'", "é");

describe.for(RELEASES)("DuckDB %s", (release) => {
  test.for(readdirSync(FIXTURES).filter((name) => name.endsWith(".test")))("passes %s", async (file, context) => {
    const dir = tempDir();
    cpSync(FIXTURES, dir, { recursive: true });
    const { status, failure } = await runIn(context, dir, { file, release });
    expect({ status, failure }).toEqual({ status: "passed" });
    expect(readdirSync(dir)).toEqual(readdirSync(FIXTURES));
  });
});

describe.for([FROM_PYTHON, FROM_NPM])("errors reach the report from DuckDB %s", (release) => {
  test.for([
    ["statement ok\nSELECT nope", "the statement failed", "Binder Error"],
    [query("SELECT nope", "1"), "the query failed", "Binder Error"],
    [query("SELECT error('boom') FROM range(1)", "1"), "the query failed", "boom"],
    [query("SELEC 1", "1"), "the query failed", "Parser Error"],
  ])("%j", async ([text, message, detail], context) => {
    const { failure } = await runText(context, text, { release });
    expect(failure).toMatchObject({ line: 1, message, detail: expect.stringContaining(detail) });
    expect(failure.detail).not.toContain("COLUMNS(*)");
  });
});

test.for([
  [query("SELECT 1", "2"), "row 1, column 1: expected `2`, got `1`"],
  [query("SELECT 9007199254740993", "9007199254740992"), "wrong result"],
  [query("SELECT 1.02::DOUBLE", "1"), "wrong result"],
  [query("SELECT '1.0'", "1"), "wrong result"],
  [query("SELECT 0", "NULL"), "wrong result"],
  [query("SELECT true", "false"), "wrong result"],
  [query("FROM range(2)", "0"), "expected 1 row, got 2"],
  [query("SELECT 1", "1\n  "), "holds only spaces"],
  [query("SELECT 1", ""), "expected 0 rows, got 1"],
  [query("SELECT 1, 2", "1\t2"), "gives 2 columns, but its first line declares 1"],
  [query("SELECT 1, 2", "1 2", "query II"), "put a tab between values"],
  [query("SELECT 1", `1 values hashing to ${"0".repeat(32)}`), "wrong result hash"],
  [query("SELECT 1", "", "query I nosort x") + query("SELECT 2", "", "query I nosort x"), "labelled `x`"],
  [query("SELECT 'abc'", "<REGEX>:x"), "wrong result"],
  [query("SELECT 'abc'", "<!REGEX>:abc"), "wrong result"],
  [query("SELECT 'abc'", "<!REGEX>:("), "not valid RE2"],
  [query("SELECT 1", "anything", "statement error"), "an error was expected"],
  [query("SELECT error('one')", "two", "statement error"), "another error"],
  [query("SELECT error('one')", "two", "statement maybe"), "another error"],
  [query("SELECT error('INTERNAL')", "", "statement error"), "always fails"],
  [`concurrentloop i 0 3\n\n${query("SELECT ${i} < 2", "true")}endloop`, "wrong result"],
  ["include a.test", "includes nest more than 16 deep"],
  ["include absent.inc", "cannot be read"],
  [`set variable a x\n\nloop i 0 40\n\nset variable a \${a}\${a}\n\nendloop`, "fill in more than 16 MiB"],
  ["unzip absent.gz", "ENOENT"],
  [Buffer.from(PASSING, "latin1"), "save it as UTF-8"],
])("fails %j", async ([text, message], context) => {
  expect((await runText(context, text)).failure?.message).toContain(message);
});

test.for([
  [`require absent_extension\n\n${PASSING}`, "neither probe nor an installed extension"],
  [`require-env DUCKEXT_UNSET\n\n${PASSING}`, "DUCKEXT_UNSET is not set"],
  [`require-env DUCKEXT_FIXTURE other\n\n${PASSING}`, "is not `other`"],
  [`require vector_size 4096\n\n${PASSING}`, "is not met"],
  [`mode skip\n\n${PASSING}`, "no statement or query"],
  ["", "no statement or query"],
  ["set ignore_error_messages offline\n\nstatement ok\nSELECT error('offline')", "ignore_error_messages"],
])("skips %j", async ([text, reason], context) => {
  expect(await runText(context, text)).toMatchObject({ status: "skipped", reason: expect.stringContaining(reason) });
});

test("a failure names the file, line, iteration and SQL, and shows the rows that differ", async (context) => {
  const dir = tempDir({
    "a.test": "loop i 1 4\n\ninclude b.inc\n\nendloop",
    "b.inc": `# rows\n${query("VALUES (0), (${i})", "0\n1")}`,
  });
  expect((await runIn(context, dir)).failure).toMatchObject({
    includedFile: "b.inc",
    line: 2,
    iteration: "i=2",
    source: "query I\nVALUES (0), (2)",
    diff: [" 0", "-1", "+2"],
  });
});

test.for([FROM_PYTHON, FROM_NPM])("C++ is judged as DuckDB's own program does, on %s", async (release, context) => {
  const text = query("SET threads = 1; SELECT 1; SELECT 2", "1") + query("SELECT 'abc'", "<REGEX>:b");
  expect((await runText(context, text, { release, flavour: "cpp" })).failure).toMatchObject({ line: 6 });
});

test("wrong rows under a label are a warning", async (context) => {
  const outcome = await runText(context, query("SELECT 1", "2", "query I nosort x"));
  expect(outcome).toMatchObject({ status: "passed", warnings: [expect.stringContaining("line 1: the written rows")] });
});

test("a name that the registry's runner would leave unfilled is a warning", async (context) => {
  const text = `loop i 0 2\n\n${query("SELECT {i} = ${i}, {'i': 1}.i", "1\t1", "query II")}endloop`;
  expect((await runText(context, text)).warnings).toEqual([expect.stringContaining("`{i}`; write `${i}`")]);
  expect((await runText(context, text, { flavour: "cpp" })).warnings).toEqual([]);
});

test("an unnamed struct that the npm client would garble is refused", async (context) => {
  const text = `statement ok\nPREPARE p AS SELECT row(1, 2)\n\n${query("EXECUTE p", "(1, 2)")}`;
  expect((await runText(context, text)).failure.detail).toContain("cast it to VARCHAR");
});

test("the output modes show results, and a hash that is only shown is no check", async (context) => {
  const shown = await runText(context, `mode output_result\n\n${PASSING}`);
  expect(shown).toMatchObject({ status: "passed", output: ["SELECT 'é'", "----", "é"] });
  const hashed = await runText(context, `mode output_hash\n\n${PASSING}`);
  expect(hashed.status).toBe("skipped");
  expect(hashed.output.at(-1)).toMatch(/^1 values hashing to \w{32}$/);
});

test.for([
  ["a byte-order mark and CRLF", `\ufeff${PASSING.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${PASSING}`, "utf16le")],
])("reads a file with %s", async ([, text], context) => {
  expect((await runText(context, text)).status).toBe("passed");
});

test("an oversized file is refused", async (context) => {
  expect((await runText(context, Buffer.alloc(2 ** 24 + 1, "#"))).failure.message).toContain("larger than 16 MiB");
});

test("a loop that never reaches DuckDB still meets the time limit", async (context) => {
  const { failure } = await runText(context, "loop i 0 99999999999\n\nendloop", { timeoutSeconds: 0.2 });
  expect(failure).toMatchObject({ line: 1, message: expect.stringContaining("still running") });
});

test("load and unzip write only new files, and take them away again", async (context) => {
  const dir = tempDir({ "mine.db": "precious", "rows.csv.gz": gzipSync("n\n7\n") });
  for (const directive of [
    "load mine.db",
    "unzip rows.csv.gz mine.db",
    `load __TEST_DIR__/../${basename(dir)}/mine.db`,
  ]) {
    writeFiles(dir, { "a.test": directive });
    expect((await runIn(context, dir)).failure.message).toContain("this would replace");
  }
  writeFiles(dir, { "a.test": `load new.db\n\nunzip rows.csv.gz\n\n${query("FROM '__TEST_DIR__/rows.csv'", "7")}` });
  expect((await runIn(context, dir)).status).toBe("passed");
  expect(readdirSync(dir)).toEqual(["a.test", "mine.db", "rows.csv.gz"]);
  expect(readFileSync(join(dir, "mine.db"), "utf8")).toBe("precious");
});

test.for(RELEASES)("a query is bound once on %s", async (release, context) => {
  // Binding takes the file's name from the sequence, and only the first name is there.
  const dir = tempDir({ "1.csv": "n\n7\n" });
  const text = `statement ok\nCREATE SEQUENCE binds\n\n${query("FROM read_csv(nextval('binds') || '.csv')", "7")}`;
  expect((await runIn(context, writeFiles(dir, { "a.test": text }), { release })).failure).toBeUndefined();
});

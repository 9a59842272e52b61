import { describe, expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { takesText } from "../../src/probe/calls/made-up.js";
import { holdsOutside, isOutside, literalsIn } from "../../src/probe/calls/outside.js";
import { sitesOf } from "../../src/probe/calls/sites.js";
import { readSources } from "../../src/probe/calls/sources.js";
import { edgeValues, literal, longValue, ordinaryValues } from "../../src/probe/calls/values.js";
import { summarizeProject } from "../../src/project/summary.js";
import { tempDir } from "../support/files.js";
import { needs, queryDuckdb } from "../support/tools.js";

describe("what reaches outside the folder", () => {
  test.for([
    "https://example.com/a",
    "s3://bucket/key",
    "file:notes.txt",
    "localhost",
    "db.example.com:5432",
    "127.0.0.1:80",
    "host=db user=me",
    "/etc/passwd",
    "/",
    "~/notes",
    "..",
    "data/../../x",
    "C:\\Users\\me",
    "\\\\server\\share",
    "$HOME/x",
    "echo hi",
    "ls",
    "gen.sh 3 |",
    "| gzip",
    "date|",
    "mytool --all",
    "./run.sh",
  ])("%s does", (text) => expect(isOutside(text)).toBe(true));

  test.for(["duck", "cat", "test/data/a.csv", "12:30", "a|b|c", "1/2", "wait...", "", "POINT (1 2)", "__TEST_DIR__/a"])(
    "%s does not",
    (text) => expect(holdsOutside(text)).toBe(false),
  );

  test.for(['{"path": "/srv/data"}', "[a.csv, /tmp/b.csv]", "see https://example.com"])(
    "%s holds such a place",
    (text) => expect([isOutside(text), holdsOutside(text)]).toEqual([false, true]),
  );

  test("every form of literal is seen", () => {
    expect(literalsIn(`f('it''s', E'/a', $$/b$$, "c") -- '/d'`)).toEqual(["it's", "/a", "/b"]);
  });

  test("only a known type without text counts as none", () => {
    const takes = (type) => takesText({ overloads: [{ types: [type], varargs: null }] });
    expect(["BIGINT", "DOUBLE[]", "DATE"].filter(takes)).toEqual([]);
    expect(["VARCHAR", "VARCHAR[]", "ANY", "JSON", "STRUCT(a VARCHAR)"].every(takes)).toBe(true);
  });
});

describe("calls in the author's SQL", () => {
  const read = (sql, isTable = false) =>
    [...sitesOf("f", isTable, [[{ sql }]])].map((site) => [
      site.arguments.map(({ name, sql }) => (name ? `${name}: ${sql}` : sql)),
      site.over?.("…").trim(),
    ]);

  test.for([
    ["SELECT F('a,(', [1, 2]), 'f(3)' -- f(4)", [[["'a,('", "[1, 2]"], undefined]]],
    ["SELECT f(DISTINCT x ORDER BY y) FROM t WHERE x > 1 GROUP BY z", [[["x"], "SELECT … FROM t WHERE x > 1"]]],
    [
      "WITH c AS (SELECT 1 x)\n\nSELECT g(f(x, n := 2)) FROM c",
      [[["x", "n: 2"], "WITH c AS (SELECT 1 x) SELECT … FROM c"]],
    ],
    ["CREATE TABLE u AS FROM (SELECT f(x) FROM t) LIMIT 1", [[["x"], "SELECT … FROM t"]]],
    ["FROM t SELECT f(x = 1)", [[["x = 1"], "SELECT … FROM t"]]],
    ["f()", [[[], undefined]]],
    ["SELECT f(1", []],
  ])("%s", ([sql, sites]) => expect(read(sql)).toEqual(sites));

  test("a table function also takes a name with `=`", () => {
    expect(read("FROM f('a = b', header = true)", true)[0][0]).toEqual(["'a = b'", "header: true"]);
  });
});

describe("sources", () => {
  function sourceOf(text) {
    const dir = tempDir({ Makefile: "EXTENSION_NAME=pond\n", "test/a.test": text });
    const warnings = [];
    const [source] = readSources(summarizeProject(dir), ["test/a.test"], (message) => warnings.push(message));
    return [...source.map(({ sql, setsUp }) => `${setsUp ? "setup" : "read"} ${sql}`), ...warnings];
  }
  const ok = (...statements) => statements.map((sql) => `statement ok\n${sql}\n\n`).join("");

  test("a test gives the statements that should work, up to one that needs a service", () => {
    const text = `require pond\n\nrequire json\n\nstatement error\nSELECT 0\n----\n\nforeach n 1 2\n
query I\nSELECT {n}, '{TEMP_DIR}'\n----\n1\n\nendloop\n\nrequire-env SERVER\n\n${ok("SELECT 3")}`;
    const expected = ["setup LOAD 'json'", "read SELECT 1, '__TEST_DIR__'", "read SELECT 2, '__TEST_DIR__'"];
    expect(sourceOf(text)).toEqual(expected);
    expect(sourceOf(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toEqual(expected);
  });

  test("what downloads, leaves the folder or lifts a limit is never run", () => {
    const never = ["INSTALL x", "BEGIN", "SET memory_limit = '9GB'", "SET secret_directory = 'x'", "ATTACH '~/a.db'"];
    never.push("COPY t TO '/tmp/a.csv' (DELIMITER ',')", "/* c */ COPY t TO 's3://b/a'");
    expect(sourceOf(ok(...never)).filter((line) => line.startsWith("setup"))).toEqual([]);
    const run = [
      "INSERT INTO t VALUES ('https://example.com')",
      "COPY (SELECT '/a') TO 'a.csv'",
      "SET TimeZone = 'UTC'",
    ];
    expect(sourceOf(ok(...run))).toEqual(run.map((sql) => `setup ${sql}`));
  });

  test("a file that does not parse is named", () => {
    expect(sourceOf("nonsense\n")).toEqual([expect.stringMatching(/^test\/a\.test:1 gives no calls: /)]);
  });
});

describe("made-up values", () => {
  const TYPES =
    `TINYINT UBIGINT HUGEINT DECIMAL(4,1) DECIMAL(38,10) FLOAT DOUBLE BOOLEAN VARCHAR BLOB JSON DATE TIMESTAMP
    TIME INTERVAL UUID VARCHAR[] DOUBLE[3] INTEGER[][]`.split(/\s+/);
  const valuesOf = (type) => {
    const ordinary = ordinaryValues(type);
    return [...ordinary, ...edgeValues(ordinary[0]), longValue(ordinary[0]) ?? []].flat();
  };

  test.for(RELEASE_LINES)("each has its type in DuckDB $duckdb", ({ duckdb }, context) => {
    needs(context, "python", duckdb);
    const values = [...TYPES.flatMap(valuesOf), literal("a\n\n'b'\t", "VARCHAR")];
    const answers = queryDuckdb(
      duckdb,
      values.map(({ sql }) => `SELECT typeof(x), x::VARCHAR IS NULL FROM (SELECT ${sql} AS x)`),
    );
    expect(answers).toEqual(values.map(({ type }) => ({ rows: [[type, false]] })));
  });

  test("none is a URL, a command or a path outside, and each stays on one line", () => {
    for (const { sql, text = "" } of TYPES.flatMap(valuesOf))
      expect([holdsOutside(text), /\n/.test(sql)], sql).toEqual([false, false]);
  });
});

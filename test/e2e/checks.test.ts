import { expect, test } from "vitest";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { checkHelloWorld } from "../../src/testing/checks/hello-world.js";
import { runLane } from "../../src/testing/lane.js";
import { tempDir } from "../support/files.js";
import { runText, setupIn } from "../support/sqllogic.js";

const release = NEWEST_LINE.duckdb;

test.for([
  ["FROM 'here.csv'; SELECT ';' -- and ; a comment", "passed"],
  ["FROM read_csv('/path/to/your.csv')", "warned"],
  ["FROM 'yours.parquet'", "warned"],
  ["CREATE TABLE t AS SELECT upper(name) FROM your_table; FROM t", "warned"],
  ["SELECT unnest(ifnull(list, [])), count(*) OVER () FROM your_db.main.your_table", "warned"],
  ["SELECT error('cannot open ' || 'data/your.bin')", "warned"],
  ["SELECT error('no luck with ' || 'your.bin'); SELECT error('nothing was loaded')", "warned"],
  ["SELECT error('cannot open ' || 'here.csv')", "failed"],
  ["FROM your_table; SELEC 1", "failed"],
  ["FROM your_table; SELECT nope()", "failed"],
  ["SELECT nope(name) FROM your_table", "failed"],
  ["CREATE TABLE t AS SELECT nope(name) FROM 'yours.csv'", "failed"],
  ["FROM read_nope('/path/to/your.csv')", "failed"],
  ["SELECT upper('a/b.txt', 2)", "failed"],
  ["SELECT 'a/b'::INT", "failed"],
])("the example %j has %s", async ([example, status], context) => {
  const setup = setupIn(context, tempDir({ "here.csv": "n\n1\n" }), { release });
  expect(await checkHelloWorld(example, setup)).toMatchObject({ status });
});

test.for([
  ["a scalar function threw, but is not marked as fallible", "SetFallible"],
  ["GetAlterInfo not implemented for this type", "name"],
  ["PondFileSystem: DirectoryExists is not implemented!", "Override `DirectoryExists`"],
])("the error %j gets its cure", async ([error, cure], context) => {
  const { sessions } = setupIn(context, tempDir(), { release });
  const run = () => runText(context, `statement error\nSELECT error('${error}')\n----\nanother\n`, { release });
  const [{ outcome }] = await runLane([["a.test", run]], sessions, "counted", { onResult() {} });
  expect(outcome.failure.help).toContain(cure);
});

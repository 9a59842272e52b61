import { expect, test } from "vitest";
import { runnableSql } from "../../src/testing/checks/hello-world.js";

test.for([
  ["INSTALL probe FROM community;\nLOAD probe;", "LOAD probe;"],
  ["force install 'Probe' from community; SELECT 1;", "SELECT 1;"],
  [".mode line\nD SELECT 1;\n┌───┐\n│ 1 │\n└───┘", "SELECT 1;"],
])("leaves out what is not for the local build in %j", ([example, sql]) => {
  expect(runnableSql(example, "probe")).toBe(sql);
});

test.for(["INSTALL json;", "SELECT 'INSTALL probe;'", "WITH\nD AS (SELECT 1) FROM D", "SELECT [1]\n  .mode()"])(
  "keeps %j",
  (example) => {
    expect(runnableSql(example, "probe")).toBe(example);
  },
);

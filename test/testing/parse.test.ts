import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TestFailure } from "../../src/engines/failure.js";
import { parseScript } from "../../src/testing/sqllogic/parse.js";
import { ROOT } from "../support/files.js";
import { seededRandom } from "../support/random.js";

function refusal(text) {
  try {
    parseScript(text);
  } catch (error) {
    if (error instanceof TestFailure) return error.failure;
    throw error;
  }
}

test.for([
  ["# a comment\n\nfrobnicate 3", 3, "unsupported directive `frobnicate`"],
  ["halt\n\nset colour blue", 3, "unsupported directive `set colour`"],
  ["mode sideways", 1, "expected `mode skip|"],
  ["statement fine\nSELECT 1", 1, "expected `statement ok`"],
  ["statement error\nSELECT 1", 1, "needs `----`"],
  ["statement ok\nSELECT 1\n----\n1", 1, "use `query`"],
  ["statement ok\n\nSELECT 1", 1, "must follow on the next line"],
  ["statement ok db:con\nSELECT 1", 1, "not supported"],
  ["statement ok\nSELECT 1\n \nquery I\nSELECT 1", 3, "only an empty one ends a record"],
  ["query X\nSELECT 1", 1, "one letter"],
  ["query I\nSELECT 1\n---- \n1", 3, "remove the spaces"],
  ["require probe\nquery I\nSELECT 1", 1, "put an empty line"],
  ["loop i 0 2\n\nhalt", 1, "no `endloop`"],
  ["loop i zero two", 1, "expected `loop <variable> <start> <end>`"],
  ["endloop", 1, "closes no loop"],
  ["continue", 1, "inside a loop"],
  ["foreach a,b 1,2 3", 1, "`3` must hold 2 values"],
  ["foreach a <variable:list>", 1, "not supported"],
  ["onlyif i=1\nhalt", 2, "`i` is not a loop variable"],
  ["concurrentloop i 0 2\n\nrestart", 3, "inside a concurrent loop"],
  ["concurrentloop i 0 1001", 1, "at most 1000"],
  ["loop i 0 1\n\n".repeat(33), 65, "more than 32 deep"],
])("refuses %j", ([text, line, message]) => {
  expect(refusal(text)).toMatchObject({ line, message: expect.stringContaining(message) });
});

test("counts the records that are switched off", () => {
  const record = "statement ok\nSELECT 1\n\n";
  const script = parseScript(`mode skip\n\n${record}mode unskip\n\nskipif duckdb\n${record}onlyif duckdb\n${record}`);
  expect(script).toMatchObject({ skippedRecords: 2, records: [{ kind: "statement", line: 13 }] });
});

test("a damaged file parses, or is refused at one of its own lines", () => {
  const lines = readFileSync(join(ROOT, "fixtures", "sqllogic", "control.test"), "utf8").split("\n");
  const { below, pick } = seededRandom(6);
  const failures = Array.from({ length: 500 }, () => {
    const line = pick(lines);
    return refusal(lines.with(below(lines.length), line.slice(0, below(line.length * 2 + 1))).join("\n"));
  }).filter(Boolean);
  expect(failures.length).toBeGreaterThan(100);
  expect(failures.filter(({ line }) => !(line >= 1 && line <= lines.length))).toEqual([]);
});

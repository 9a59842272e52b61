import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Updates } from "../../src/testing/sqllogic/updates.js";
import { tempDir, writeFiles } from "../support/files.js";
import { query, runIn } from "../support/sqllogic.js";

async function update(context, text, more = {}) {
  const [dir, updates] = [tempDir({ "a.test": text, ...more }), new Updates()];
  const { failure } = await runIn(context, dir, { updates });
  updates.write();
  return { failure, dir, bytes: readFileSync(join(dir, "a.test")) };
}

const two = (sql, expected) => query(sql, expected, "query II");
const HASH_OF_1 = "1 values hashing to b026324c6904b2a9cb4b88d6d61c81d1";

test.for([
  [
    "rows, added and removed",
    query("FROM range(3)", "0") + query("FROM range(0)", "7\n8"),
    `${query("FROM range(3)", "0\n1\n2")}query I\nFROM range(0)\n----\n\n`,
  ],
  ["only the values that differ", two("SELECT 1.001::DOUBLE, 2", "1\t3"), two("SELECT 1.001::DOUBLE, 2", "1\t2")],
  ["around a regex", two("SELECT 'abc', NULL", "<REGEX>:b\tx"), two("SELECT 'abc', NULL", "<REGEX>:b\tNULL")],
  ["one value to a line", two("SELECT '', 2", "1\n2"), two("SELECT '', 2", "(empty)\n2")],
  ["booleans in the file's style", two("SELECT true, true", "false\t0"), two("SELECT true, true", "true\t1")],
  ["a hash", query("SELECT 1", `2 values hashing to ${"0".repeat(32)}`), query("SELECT 1", HASH_OF_1)],
  ["a query without a result", "query I\nSELECT 1\n# next\n", "query I\nSELECT 1\n----\n1\n\n# next\n"],
  ["the last line, without its end", "query I\r\nFROM range(2)\r\n----", "query I\r\nFROM range(2)\r\n----\r\n0\r\n1"],
  [
    "mixed line ends",
    "\ufeff# é \r\nquery I\nSELECT 1\r\n----\n2\r\n\n",
    "\ufeff# é \r\nquery I\nSELECT 1\r\n----\n1\r\n\n",
  ],
  ["UTF-16", ...["2", "é"].map((value) => Buffer.from(`\ufeff${query("SELECT 'é'", value)}`, "utf16le").swap16())],
  ["a loop", ...["2", "1"].map((value) => `loop i 0 3\n\n${query("SELECT 1", value)}endloop\n`)],
])("rewrites %s", async ([, before, after], context) => {
  const { failure, bytes, dir } = await update(context, before);
  expect(failure).toBeUndefined();
  expect(bytes.toString("latin1")).toBe(Buffer.from(after).toString("latin1"));
  expect((await runIn(context, dir)).status).toBe("passed");
});

test.for([
  [query("SELECT nope", "1"), undefined],
  [query("SELECT error('one')", "two", "statement error"), undefined],
  [query("SELECT 1", "", "query I nosort x") + query("SELECT 2", "", "query I nosort x"), undefined],
  [query("SELECT 1, 2", "1"), "the number of columns"],
  [query("SELECT 'a' || chr(10) || 'b'", "1"), "a line break"],
  [query("SELECT '__TEST_DIR__'", "1"), "another at each run"],
  [query("SELECT '<FILE>:x'", "1"), "read back"],
  [`loop i 0 2\n\n${query("SELECT ${i}", "7")}endloop`, "with different results"],
  [`loop i 0 2\n\n${query("SELECT ${i}", "0")}endloop`, "with different results"],
])("leaves %j", async ([text, reason], context) => {
  const { failure, bytes } = await update(context, text);
  expect(failure.help).toEqual(reason && expect.stringContaining(reason));
  expect(String(bytes)).toBe(text);
});

test("an included file is rewritten in its own place", async (context) => {
  const { dir } = await update(context, "include b.inc\n", { "b.inc": query("SELECT 1", "2") });
  expect(readFileSync(join(dir, "b.inc"), "utf8")).toBe(query("SELECT 1", "1"));
});

test("a file that was saved meanwhile is not touched", async (context) => {
  const [dir, updates] = [tempDir({ "a.test": query("SELECT 1", "2") }), new Updates()];
  await runIn(context, dir, { updates });
  writeFiles(dir, { "a.test": `# new\n${query("SELECT 1", "2")}` });
  expect(() => updates.write()).toThrow("changed while it was being tested");
});

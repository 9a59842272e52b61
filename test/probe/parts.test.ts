import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findingOf } from "../../src/probe/finding.js";
import { answerOfTable, sameParts, sameValue } from "../../src/probe/lab/answer.js";
import { WorkFolder } from "../../src/probe/lab/folder.js";
import { mergeFindings } from "../../src/probe/merge.js";
import { selectFunctions } from "../../src/probe/select.js";
import { tempDir, writeFiles } from "../support/files.js";

test.for([
  ["[0.30000000000000004, 1e-17]", "[0.3, 0.0]", true],
  ["0.666", "0.667", false],
  ["1000000001", "1000000002", false],
  ["{'a': 1.0}", "{'b': 1.0}", false],
  [null, "NULL", false],
])("%s and %s are the same answer: %s", ([a, b, same]) => expect(sameValue(a, b)).toBe(same));

test("an aggregate's list may come in another order, but not with other items", () => {
  expect(sameParts("[teal, smew]", "[smew, teal]")).toBe(true);
  expect([sameParts("[teal, smew]", "[teal, teal]"), sameParts("1 2", "2 1")]).toEqual([false, false]);
});

test("a differing sketch is a warning, and a differing sum an error", () => {
  const severityOf = (name, expected) => {
    const fault = { is: "difference", id: "0", expected, actual: "2", rows: [] };
    const experiment = { query: "SELECT 2", reference: "SELECT 1", subject: () => name };
    return findingOf({ name, kind: "aggregate" }, { kind: "window" }, { experiment, fault }, true).severity;
  };
  const severities = [severityOf("approx_top", "1"), severityOf("pack", "\\x01"), severityOf("total", "1")];
  expect(severities).toEqual(["warning", "warning", "error"]);
});

test("half a character is invalid UTF-8, and a whole one is text", () => {
  expect(answerOfTable({ rows: [["\\xC3"]] })).toEqual({ is: "invalid UTF-8" });
  expect(answerOfTable({ rows: [["\\xC3\\xA9\\x5Cx41", null, ""]] }).rows).toEqual([["é\\x41", null, ""]]);
});

test("the temporary folder gets copies of what is named, and is put back as it was", () => {
  const names = ["a.shp", "a.dbf", "other.txt", "logs/1.log", "logs/old/2.log", "build/big.o"];
  const project = tempDir(Object.fromEntries(names.map((name) => [name, name])));
  const folder = new WorkFolder(project);
  onTestFinished(() => folder.remove());
  folder.copyInputs(["a.shp", "logs/*.log", "build", ".", "no\0path", "2 * 3"]);
  writeFiles(folder.cwd, { "new/file": "", "a.shp": "changed" });
  rmSync(join(folder.cwd, "a.dbf"));
  folder.restore();
  expect(readdirSync(folder.cwd).sort()).toEqual(["__TEST_DIR__", "a.dbf", "a.shp", "logs"]);
  expect(readFileSync(join(folder.cwd, "a.shp"), "utf8")).toBe("a.shp");
  expect(existsSync(join(folder.cwd, "logs/old/2.log"))).toBe(true);
});

const FUNCTIONS = [
  { name: "erase", kind: "scalar" },
  { name: "wipe", kind: "scalar", aliasOf: "erase" },
  { name: "total", kind: "aggregate" },
  { name: "shorthand", kind: "table_macro" },
  { name: "tidy", kind: "macro", body: "wipe('all')" },
].map((each) => ({ body: "", ...each }));
const select = (selection) => selectFunctions(FUNCTIONS, { only: [], skip: [], alwaysSkip: [], ...selection });

test("skipping a function skips its aliases and the macros that call it", () => {
  const { chosen, skipped, forbidden } = select({ skip: ["WIPE"] });
  expect(chosen.map(({ name }) => name)).toEqual(["total"]);
  expect(new Set(forbidden)).toEqual(new Set(["erase", "wipe", "tidy"]));
  expect(skipped).toContainEqual({ function: "shorthand", reason: "a table macro is not probed" });
});

test("a misspelt name is refused, but the config may name what this build lacks", () => {
  for (const key of ["only", "skip", "alwaysSkip"])
    expect(() => select({ [key]: ["erse"] })).toThrow("no function `erse`");
  expect(select({ alwaysSkip: ["windows_only"] }).chosen).toHaveLength(3);
});

test("findings are one where the function or the line is, but not for a helper that aborts", () => {
  const finding = (name, kind, ...lines) => ({
    ...{ function: name, kind, severity: "error" },
    frames: lines.map((line) => ({ file: "a.c", line })),
  });
  const findings = [
    finding("erase", "column"),
    finding("wipe", "column"),
    finding("total", "column"),
    finding("f", "edge-value", 1, 10),
    finding("f", "threads", 1, 10),
    finding("g", "edge-value", 1, 20),
    finding("h", "damaged-file", 1, 30),
  ];
  const merged = mergeFindings(findings, FUNCTIONS).map((each) => [each.function, ...each.alsoIn].join(" "));
  expect(merged).toEqual(["erase wipe", "total", "f g", "h"]);
});

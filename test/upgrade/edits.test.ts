import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { patchesOf } from "../../src/upgrade/patch.js";
import { planUpgrade } from "../../src/upgrade/plan.js";
import { writing } from "../../src/upgrade/write.js";
import { readTree } from "../scaffold/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { projectFiles } from "../support/fixtures.js";
import { mustRun } from "../support/run.js";
import { unstableFiles, upgraded, WORKFLOW } from "./support.js";

const crlf = (text) => text.replaceAll("\n", "\r\n");
const SAVED_AS = {
  CRLF: (text) => Buffer.from(crlf(text)),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
};

const EDITED = ["Makefile", "src/lib.rs", ".gitmodules", WORKFLOW];
const GIVEN = unstableFiles("rust", { "src/lib.rs": ['"my_ext"', '"my_ext", min_duckdb_version = "v1.5.2"'] });
for (const path of EDITED) GIVEN[path] = `${path.endsWith(".rs") ? "//" : "#"} Zoë's café\n${GIVEN[path]}`;

const savedAs = (way, files) => ({
  ...files,
  ...Object.fromEntries(EDITED.map((path) => [path, SAVED_AS[way](files[path])])),
});

test.for(Object.keys(SAVED_AS))("files saved as %s keep every other byte, and the patch does the same", async (way) => {
  const expected = readTree(tempDir(savedAs(way, (await upgraded(GIVEN)).files)), "hex");
  const { files, plan, dir } = await upgraded(savedAs(way, GIVEN), { encoding: "hex" });
  expect([plan.changes.length, files]).toEqual([EDITED.length, expected]);

  const cwd = tempDir(savedAs(way, GIVEN));
  mustRun("git", ["apply"], { cwd, input: Buffer.concat(patchesOf(plan.changes, dir)) });
  expect(readTree(cwd, "hex")).toEqual(expected);
});

/** A step that replaces the first `from` in a file. */
const replacing = (path, from, text, ...more) => {
  return ({ project: { files } }) => {
    const at = files.get(path).find(from);
    return at.end === 0 ? [] : [{ summary: from, edits: [{ at, text }, ...more.map((edit) => edit(files))] }];
  };
};

test("of rewrites that overlap, the later waits for the next round, and a shared edit is made once", async () => {
  const created = (files) => ({ at: files.named("new/dir/made.h").at(), text: "made\n" });
  const steps = [
    replacing("notes", "outer(inner)", "wrapped(inner)", created),
    replacing("notes", "inner", "core"),
    replacing("notes", "tail", "end", created),
  ];
  const given = Object.entries({ ...projectFiles("c"), notes: "outer(inner) tail\n" });
  const { files } = await upgraded(Object.fromEntries(given.map(([path, text]) => [path, crlf(text)])), { steps });
  expect([files.notes, files["new/dir/made.h"]]).toEqual(["wrapped(core) end\r\n", "made\r\n"]);
});

test("a submodule is never edited", async () => {
  const path = "extension-ci-tools/notes";
  const { files } = await upgraded({ ...projectFiles("c"), [path]: "old" }, { steps: [replacing(path, "old", "new")] });
  expect(files[path]).toBe("old");
});

test("a file that would not be written back as it is stops the whole upgrade", async () => {
  const cut = Buffer.concat([SAVED_AS["UTF-16"](GIVEN.Makefile), Buffer.from([10])]);
  await expect(planUpgrade(tempDir({ ...GIVEN, Makefile: cut }), "v2.0.0")).rejects.toThrow(
    /Makefile` cannot be edited/,
  );
});

test("a file that changes meanwhile takes back all that was written", async () => {
  const dir = tempDir(GIVEN);
  const { changes } = await planUpgrade(dir, "v2.0.0");
  const added = { path: join(dir, "added/file"), after: Buffer.from("new") };
  writeFiles(dir, { "src/lib.rs": "saved just now" });
  await expect(
    writing(dir, (writer) => [[{ ...added, summaries: [] }], changes].map((each) => writer.write(each))),
  ).rejects.toThrow("changed meanwhile");
  expect([readTree(dir), existsSync(join(dir, "added"))]).toEqual([
    { ...GIVEN, "src/lib.rs": "saved just now" },
    false,
  ]);
});

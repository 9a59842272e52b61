import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allOrNothing } from "../../src/support/transaction.js";
import { readTree } from "../scaffold/support.js";
import { tempDir } from "./files.js";

test("a write that fails takes back those before it, and overwrites nothing", async () => {
  const files = { "edited.txt": "before", "taken.txt": "mine" };
  const dir = tempDir(files);
  const writing = allOrNothing((transaction) => {
    transaction.create(join(dir, "new/folder/file.txt"), "new");
    transaction.create(join(dir, "beside.txt"), "new");
    transaction.replace(join(dir, "edited.txt"), "after");
    transaction.create(join(dir, "taken.txt"), "new");
  });
  await expect(writing).rejects.toThrow("EEXIST");
  expect(readTree(dir)).toEqual(files);
  expect(readdirSync(dir).sort()).toEqual(Object.keys(files));
});

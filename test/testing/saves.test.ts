import { renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Saves } from "../../src/testing/saves.js";
import { tempDir, writeFiles } from "../support/files.js";

async function watching(context, root) {
  const saves = await Saves.watch(root, [], new AbortController().signal);
  context.onTestFinished(() => saves.close());
  return saves;
}

test("a followed file outside the project counts each time that an editor replaces it", async (context) => {
  const parent = tempDir({ "project/a.c": "", "common/b.inl": "" });
  const saves = await watching(context, join(parent, "project"));
  await saves.follow([join(parent, "common", "b.inl")]);
  for (const content of ["one", "two"]) {
    saves.startRun();
    writeFiles(parent, { "common/draft": content });
    renameSync(join(parent, "common", "draft"), join(parent, "common", "b.inl"));
    expect(await saves.next()).toBe(join("..", "common", "b.inl"));
  }
});

test("a file that was saved before the run was known to read it counts, but not one that cargo wrote", async (context) => {
  const root = tempDir({ "target/CACHEDIR.TAG": "" });
  const saves = await watching(context, root);
  const elsewhere = tempDir({ "out/CACHEDIR.TAG": "" });
  const stale = saves.startRun();
  const saveNow = async (dir, path) => {
    writeFiles(dir, { [path]: "new" });
    // A file system's clock may lag behind ours by a tick.
    await setTimeout(20);
    utimesSync(join(dir, path), new Date(), new Date());
    await saves.follow([join(dir, path)]);
    return stale.aborted;
  };
  expect(await saveNow(root, "target/debug/made.rs")).toBe(false);
  expect(await saveNow(elsewhere, "out/debug/made.rs")).toBe(false);
  expect(await saveNow(elsewhere, "shared.rs")).toBe(true);
});

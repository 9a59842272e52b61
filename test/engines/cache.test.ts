import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fillCacheEntry } from "../../src/engines/cache.js";
import { tempDir, writeFiles } from "../support/files.js";

function entry(files: Record<string, string> = {}) {
  const parent: string = tempDir(files);
  const dir = join(parent, "entry");
  const fill = (action: (staging: string) => void) => fillCacheEntry(dir, action, () => existsSync(join(dir, "done")));
  return { parent, dir, fill, content: () => readFileSync(join(dir, "done"), "utf8") };
}

test("an entry appears only once it is whole", () => {
  const { parent, dir, fill, content } = entry();
  fill((staging) => {
    writeFiles(staging, { done: "mine" });
    expect(existsSync(dir)).toBe(false);
  });
  expect(content()).toBe("mine");
  expect(readdirSync(parent)).toEqual(["entry"]);
});

test("a failed install leaves nothing", () => {
  const { parent, fill } = entry();
  const failing = (staging: string) => {
    writeFiles(staging, { half: "" });
    throw new Error("no network");
  };
  expect(() => fill(failing)).toThrow("no network");
  expect(readdirSync(parent)).toEqual([]);
});

test("the install that finishes first is kept", () => {
  const { parent, fill, content } = entry();
  fill((slower) => {
    fill((faster) => writeFiles(faster, { done: "faster" }));
    writeFiles(slower, { done: "slower" });
  });
  expect(content()).toBe("faster");
  expect(readdirSync(parent)).toEqual(["entry"]);
});

test("a damaged entry is replaced", () => {
  const { dir, fill } = entry({ "entry/leftover": "" });
  fill((staging) => writeFiles(staging, { done: "fresh" }));
  expect(readdirSync(dir)).toEqual(["done"]);
});

test("what an interrupted install left is removed once it is old", () => {
  const { parent, fill } = entry();
  for (const name of [".partial-old", ".partial-running"]) mkdirSync(join(parent, name));
  utimesSync(join(parent, ".partial-old"), 0, 0);
  fill((staging) => writeFiles(staging, { done: "" }));
  expect(readdirSync(parent).sort()).toEqual([".partial-running", "entry"]);
});

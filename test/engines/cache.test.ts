import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ensureCached, fillCacheEntry } from "../../src/engines/cache.js";
import { cacheInventory } from "../../src/engines/inventory.js";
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

const TOOL = { "lib/tool.so": "sound", "tool.py": "import it" };

/** Gives what was logged, which is empty when nothing was installed. */
function ensureTool(dir, more = {}) {
  const log = [];
  const install = (staging) => log.push("installed") && writeFiles(staging, TOOL);
  ensureCached({ dir, title: "the tool", install, ...more }, (line) => log.push(line));
  return log;
}

function overwriteUnseen(dir) {
  const path = join(dir, "lib/tool.so");
  const { atime, mtime, ctimeMs } = statSync(path);
  // The file system's clock ticks in milliseconds.
  while (statSync(path).ctimeMs === ctimeMs) writeFiles(dir, { "lib/tool.so": "s0und" });
  utimesSync(path, atime, mtime);
}

test.for([
  ["a byte changed, with the same size and date", overwriteUnseen],
  ["a file removed", (dir) => rmSync(join(dir, "tool.py"))],
  ["the seal cut short", (dir) => writeFiles(dir, { ".duckext-seal.json": "[[" })],
])("an entry heals itself of %s", ([, damage]) => {
  const dir = join(tempDir(), "tool");
  expect([ensureTool(dir), ensureTool(dir)]).toEqual([["installed"], []]);
  damage(dir);
  expect(ensureTool(dir)).toEqual([expect.stringContaining("the tool is damaged"), "installed"]);
  expect(readFileSync(join(dir, "lib/tool.so"), "utf8")).toBe("sound");
});

test("a copied cache is not installed again", () => {
  const [dir, copy] = [join(tempDir(), "tool"), join(tempDir(), "tool")];
  ensureTool(dir);
  cpSync(dir, copy, { recursive: true });
  expect(ensureTool(copy)).toEqual([]);
});

test("an entry without a seal is kept if it works, and is guarded from then on", () => {
  const works = (dir) => existsSync(join(dir, "tool.py"));
  expect(ensureTool(join(tempDir({ "tool/other": "" }), "tool"), { works })).toContain("installed");
  const dir = tempDir(TOOL);
  expect(ensureTool(dir, { works })).toEqual([]);
  overwriteUnseen(dir);
  expect(ensureTool(dir, { works })).toContain("installed");
});

test("a cache that is full or cannot be written is named, with the way to move it", () => {
  const cache = join(tempDir({ file: "" }), "file");
  vi.stubEnv("DUCKEXT_CACHE_DIR", cache);
  const named = (reason) =>
    expect.objectContaining({
      message: expect.stringContaining(`${cache} ${reason}`),
      help: expect.stringContaining("DUCKEXT_CACHE_DIR"),
    });
  expect(() => ensureTool(join(cache, "engines", "tool"))).toThrow(named("cannot be written to"));
  const install = () => {
    throw new Error("pip failed: [Errno 28] No space left on device");
  };
  expect(() => ensureTool(join(tempDir(), "tool"), { install })).toThrow(named("is full"));
});

test("the inventory lists this machine's engines, and adds up all files", () => {
  const here = `engines/v1.5.6-${process.platform}-${process.arch}/a`;
  const dir = tempDir({ "engines/v1.4.3-wasm/a": "1", [here]: "22", "engines/v1.4.5-other-arm/a": "333" });
  vi.stubEnv("DUCKEXT_CACHE_DIR", dir);
  const engines = [
    { release: "v1.4.3", wasm: true },
    { release: "v1.5.6", wasm: false },
  ];
  expect(cacheInventory()).toEqual({ dir, bytes: 6, engines });
});

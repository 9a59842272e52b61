import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ensureCached, fillCacheEntry } from "../../src/engines/cache.js";
import { cacheInventory } from "../../src/engines/inventory.js";
import { seal } from "../../src/engines/seal.js";
import { OWN_MARK } from "../../src/support/own-folder.js";
import { ownerPrefix } from "../../src/support/owner.js";
import { tempDir, writeFiles } from "../support/files.js";
import { readFiles } from "../support/fixtures.js";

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
  const { dir, fill } = entry({ "entry/leftover": "", [`entry/${OWN_MARK}`]: "" });
  fill((staging) => writeFiles(staging, { done: "fresh" }));
  expect(readdirSync(dir).sort()).toEqual([OWN_MARK, "done"]);
});

test.for(["entry/notes.md", "entry/engine.json", "entry"])("a user's %s in an entry's place is left alone", (path) => {
  const { parent, fill } = entry({ [path]: "mine" });
  expect(() => fill((staging) => writeFiles(staging, { done: "" }))).toThrow(/entry for its own files, but it did not/);
  expect(readFiles(parent)).toEqual({ [path]: "mine" });
});

test("an install's leftovers go when its process has ended or they are old, and a user's folder stays", () => {
  const endedPrefix = ownerPrefix().replace(/^\d+/, String(spawnSync(process.execPath, ["--version"]).pid));
  const kept = [`.partial-${ownerPrefix()}running`, ".partial-1-elsewhere-young"];
  const marked = [...kept, `.partial-${endedPrefix}killed`, ".partial-1-elsewhere-old"];
  const { parent, fill } = entry({
    ...Object.fromEntries(marked.map((name) => [`${name}/${OWN_MARK}`, ""])),
    ".partial-Ab12Cd/new/half": "left by 0.1.0",
    ".partial-drafts/notes.md": "mine",
  });
  for (const name of ["1-elsewhere-old", "Ab12Cd", "drafts"]) utimesSync(join(parent, `.partial-${name}`), 0, 0);
  fill((staging) => writeFiles(staging, { done: "" }));
  expect(readdirSync(parent).sort()).toEqual([...kept, ".partial-drafts", "entry"].sort());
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

const works = (dir) => existsSync(join(dir, "tool.py"));
const MANIFEST = { "engine.json": '{"library":"lib/tool.so","libraryBytes":5}' };

test("an entry from before seals is kept if it works, and is guarded from then on", () => {
  expect(ensureTool(tempDir(MANIFEST), { works })).toContain("installed");
  const dir = tempDir({ ...TOOL, ...MANIFEST });
  expect(ensureTool(dir, { works })).toEqual([]);
  overwriteUnseen(dir);
  expect(ensureTool(dir, { works })).toContain("installed");
});

test("an entry of 0.1.0, which has a seal and no mark, serves and heals", () => {
  const dir = tempDir(TOOL);
  seal(dir);
  expect(ensureTool(dir)).toEqual([]);
  overwriteUnseen(dir);
  expect(ensureTool(dir)).toContain("installed");
});

test("a user's folder that happens to work does not become ours", () => {
  const dir = tempDir(TOOL);
  expect(ensureTool(dir, { works })).toEqual([]);
  expect(readFiles(dir)).toEqual(TOOL);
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

test("the inventory lists and adds up only the folders that we made", () => {
  const ours = { [`engines/v1.4.3-wasm/${OWN_MARK}`]: "1", "zig/0.16.0-other-arm/.duckext-seal.json": "[]" };
  const dir = tempDir({ ...ours, "engines/notes/a.md": "mine", "src/main.c": "mine", README: "mine" });
  vi.stubEnv("DUCKEXT_CACHE_DIR", dir);
  const removable = [join(dir, "engines", "v1.4.3-wasm"), join(dir, "zig")];
  expect(cacheInventory()).toEqual({ dir, bytes: 3, removable, wasmReleases: ["v1.4.3"] });
});

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { inWorkspace } from "../../src/preflight/workspace.js";
import { tempDir, writeFiles } from "../support/files.js";

afterEach(() => void vi.unstubAllEnvs());

const open = (project) => inWorkspace(project, { log() {}, cancel: new AbortController().signal }, async (dir) => dir);

function cacheWith(files) {
  const cache = tempDir(files);
  vi.stubEnv("DUCKEXT_CACHE_DIR", cache);
  mkdirSync(join(cache, "preflight"), { recursive: true });
  return join(cache, "preflight");
}

test("of what has long been unused, only duckext's own folders are removed", async () => {
  const parent = cacheWith({
    "preflight/notes.md": "mine",
    "preflight/drafts/a.md": "mine",
    "preflight/00000000000000aa/source/main.c": "mine",
    "preflight/00000000000000bb/source/.git/objects/info/alternates": "left by 0.1.0",
  });
  await open("/one");
  for (const name of readdirSync(parent)) utimesSync(join(parent, name), 0, 0);
  const kept = ["notes.md", "drafts", "00000000000000aa", basename(await open("/another"))];
  expect(readdirSync(parent).sort()).toEqual(kept.sort());
});

test("a folder of the user's in the export's place is refused, and left whole", async () => {
  cacheWith({});
  const dir = await open("/one");
  rmSync(dir, { recursive: true });
  writeFiles(dir, { "source/main.c": "mine" });
  await expect(open("/one")).rejects.toThrow("did not make what is there");
  expect(readFileSync(join(dir, "source/main.c"), "utf8")).toBe("mine");
  expect(existsSync(`${dir}.lock`)).toBe(false);
});

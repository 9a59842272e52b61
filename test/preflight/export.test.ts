import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { exportCommit, originAt } from "../../src/preflight/export.js";
import { tempDir, writeFiles } from "../support/files.js";
import { commitAll, git } from "../support/run.js";

const exportOf = (repository, commit, dir) => exportCommit(originAt(repository), commit, dir, () => false);
const namesIn = (dir) => readdirSync(dir).filter((name) => name !== ".git");

test("an export holds the commit and nothing else, and rewrites only what differs", () => {
  const repository = tempDir({ ".gitignore": "ignored\n", ignored: "", same: "1", edited: "1", gone: "1" });
  const first = commitAll(repository);
  const dir = tempDir();
  const { layout } = exportOf(repository, first, dir);
  expect(namesIn(dir)).toEqual([".gitignore", "edited", "gone", "same"]);
  const { mtimeMs } = statSync(join(dir, "same"));

  const second = commitAll(writeFiles(repository, { edited: "2" }));
  writeFiles(repository, { edited: "uncommitted" });
  expect(exportOf(repository, second, dir).layout).toBe(layout);
  expect(readFileSync(join(dir, "edited"), "utf8")).toBe("2");

  rmSync(join(repository, "gone"));
  writeFiles(dir, { ignored: "left by a build" });
  expect(exportOf(repository, commitAll(repository), dir).layout).not.toBe(layout);
  expect(namesIn(dir)).toEqual([".gitignore", "edited", "same"]);
  expect(statSync(join(dir, "same")).mtimeMs).toBe(mtimeMs);
});

test("a damaged export is made again, and a hook's variables do not lead git to the working tree", () => {
  const repository = tempDir({ file: "committed" });
  const commit = commitAll(repository);
  const dir = tempDir();
  writeFiles(repository, { file: "precious" });
  git(repository, "add", "file");
  vi.stubEnv("GIT_DIR", join(repository, ".git"));
  vi.stubEnv("GIT_INDEX_FILE", join(repository, ".git", "index"));
  vi.stubEnv("GIT_WORK_TREE", repository);
  try {
    exportOf(repository, commit, dir);
    exportOf(repository, commit, writeFiles(dir, { ".git/HEAD": "damaged", file: "damaged" }));
  } finally {
    vi.unstubAllEnvs();
  }
  expect(readFileSync(join(dir, "file"), "utf8")).toBe("committed");
  expect(git(repository, "status", "--porcelain")).toBe("M  file");
});

test("submodules come at their pinned commits, also when not checked out, and one that the clone lacks is named", () => {
  const add = (parent, child, path) => git(parent, "-c", "protocol.file.allow=always", "submodule", "add", child, path);
  const [inner, middle, repository] = ["inner", "middle", "outer"].map((name) => tempDir({ [name]: "pinned" }));
  for (const each of [inner, middle, repository]) commitAll(each);
  add(middle, inner, "deep");
  commitAll(middle);
  add(repository, middle, "third party");
  git(repository, "-c", "protocol.file.allow=always", "submodule", "update", "--init", "--recursive");
  const commit = commitAll(repository);
  commitAll(writeFiles(join(repository, "third party"), { middle: "moved on" }));

  const dir = tempDir();
  expect(exportOf(repository, commit, dir).absent).toEqual([]);
  expect(readFileSync(join(dir, "third party", "middle"), "utf8")).toBe("pinned");
  git(repository, "submodule", "deinit", "--force", "--all");
  expect(exportOf(repository, commit, dir).absent).toEqual([]);
  expect(existsSync(join(dir, "third party", "deep", "inner"))).toBe(true);

  const clone = tempDir();
  git(clone, "clone", repository, ".");
  expect(exportOf(clone, commit, dir).absent).toEqual(["third party"]);
  expect(readdirSync(join(dir, "third party"))).toEqual([]);
});

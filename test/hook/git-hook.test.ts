import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { HOOK_SCRIPT } from "../../src/hook/script.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, PINNED, projectDir } from "../support/fixtures.js";
import { commitAll, duckext, git, mustRun, run } from "../support/run.js";

const GOOD = DESCRIPTOR.replace(PINNED, "main");
const BAD = GOOD.replace("MIT", "Mine");

const hook = (cwd, action) => duckext(["hook", action], { cwd });
const commit = (cwd, ...flags) =>
  run("git", ["commit", "--quiet", "--allow-empty", "--message", "Work", ...flags], { cwd });
const staging = (dir, text, path = "description.yml") => git(writeFiles(dir, { [path]: text }), "add", path) || dir;

function repository() {
  const dir = projectDir("c", { "description.yml": GOOD });
  commitAll(dir);
  return dir;
}

function withOwnHook(dir, script) {
  const path = join(writeFiles(dir, { ".git/hooks/pre-commit": script }), ".git/hooks/pre-commit");
  chmodSync(path, 0o755);
  return path;
}

test("it blocks a bad commit and lets a good one through in silence, going by what is staged", () => {
  const dir = repository();
  expect(hook(dir, "install").status).toBe(0);
  writeFiles(staging(dir, BAD), { "description.yml": GOOD });
  expect(commit(dir)).toMatchObject({ status: 1, stderr: expect.stringContaining("license/not-spdx") });
  writeFiles(staging(dir, `${GOOD}# more\n`), { "description.yml": BAD });
  expect(commit(dir)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect([commit(dir, "--all").status, commit(dir, "description.yml").status]).toEqual([1, 1]);
  hook(dir, "uninstall");
  expect(commit(dir, "--all").status).toBe(0);
  expect(existsSync(join(dir, ".git/hooks/pre-commit"))).toBe(false);
});

test("an older error stops a commit only under a hook that an earlier duckext installed", () => {
  const dir = staging(repository(), BAD);
  commit(dir);
  hook(dir, "install");
  expect(commit(staging(dir, "Hello", "README.md"))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Not shown: 1 older/),
  });
  const earlier = HOOK_SCRIPT.replace(" --since HEAD", "");
  const path = withOwnHook(dir, earlier);
  expect(hook(dir, "install").stdout).toMatch(/As before, any error stops it/);
  expect([readFileSync(path, "utf8"), commit(dir).status]).toEqual([earlier, 1]);
});

test("in a first commit every finding is new", () => {
  const dir = projectDir("c", { "description.yml": BAD });
  git(dir, "init", "--quiet");
  git(dir, "add", "--all");
  hook(dir, "install");
  expect([commit(dir).status, commit(staging(dir, GOOD)).status]).toEqual([1, 0]);
});

test("a hook that is there keeps running, and comes back whole", () => {
  const dir = repository();
  const script =
    "#!/usr/bin/env node\nconsole.log('mine ran'); process.exit(require('fs').existsSync('stop') ? 3 : 0);\n";
  const path = withOwnHook(dir, script);
  hook(dir, "install");
  hook(dir, "install");
  expect(commit(dir)).toMatchObject({ status: 0, stderr: "mine ran\n" });
  expect(commit(writeFiles(dir, { stop: "" })).status).toBe(1);
  hook(dir, "uninstall");
  expect(hook(dir, "uninstall").stdout).toMatch(/not installed/);
  expect(readFileSync(path, "utf8")).toBe(script);
  expect(readdirSync(join(dir, ".git/hooks")).filter((name) => name.includes("duckext"))).toEqual([]);
});

test("it goes where core.hooksPath says, and leaves alone the other repositories that share the folder", () => {
  const [mine, other, hooks] = [repository(), repository(), join(tempDir(), "my hooks")];
  for (const dir of [mine, other]) git(dir, "config", "core.hooksPath", hooks);
  hook(mine, "install");
  expect([commit(staging(mine, BAD)).status, commit(staging(other, BAD)).status]).toEqual([1, 0]);
});

test("it installs from a subfolder of a worktree, and checks that worktree's index", () => {
  const dir = repository();
  const worktree = join(tempDir(), "second");
  git(dir, "worktree", "add", "--quiet", worktree);
  hook(join(worktree, "src"), "install");
  expect([commit(staging(worktree, BAD)).status, commit(dir).status]).toEqual([1, 0]);
});

test("it checks a project that lies in a subfolder of its repository", () => {
  const root = tempDir();
  cpSync(projectDir("c"), join(root, "ext"), { recursive: true });
  commitAll(root);
  hook(join(root, "ext"), "install");
  expect([commit(root).status, commit(staging(root, BAD, "ext/description.yml")).status]).toEqual([0, 1]);
});

test("in a registry checkout a commit answers only for the entries that it changes", () => {
  const dir = tempDir({ "extensions/broken/description.yml": BAD });
  commitAll(dir);
  hook(dir, "install");
  expect(commit(staging(dir, BAD, "extensions/my_ext/description.yml")).status).toBe(1);
  expect(commit(staging(dir, DESCRIPTOR, "extensions/my_ext/description.yml")).status).toBe(0);
});

test.for([
  ["husky", (dir) => git(dir, "config", "core.hooksPath", ".husky/_")],
  ["lefthook", (dir) => writeFiles(dir, { "lefthook.yml": "" })],
  ["pre-commit", (dir) => withOwnHook(dir, "#!/bin/sh\n# File generated by pre-commit\n")],
])("under %s it prints the line to add, and changes nothing", ([manager, setUp]) => {
  const dir = repository();
  setUp(dir);
  const before = readdirSync(dir, { recursive: true });
  expect(hook(dir, "install").stdout).toMatch(new RegExp(`^${manager} manages.*duckext validate --staged`, "s"));
  expect(readdirSync(dir, { recursive: true })).toEqual(before);
});

test("when the tool is gone it says so, and downloads nothing", () => {
  const [dir, tool] = [repository(), join(tempDir(), "it's $HOME")];
  for (const part of ["bin", "dist", "package.json"]) cpSync(join(ROOT, part), join(tool, part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(tool, "node_modules"));
  mustRun(process.execPath, [join(tool, "bin/duckext.js"), "hook", "install"], { cwd: dir });
  expect(commit(dir).status).toBe(0);
  rmSync(tool, { recursive: true });
  expect(commit(dir)).toMatchObject({ status: 1, stderr: expect.stringMatching(/was not checked.*is gone/) });
  expect(readFileSync(join(dir, ".git/hooks/pre-commit"), "utf8")).not.toMatch(/npx|npm/);
});

test("outside a repository it names the cure", () => {
  expect(hook(tempDir(), "install")).toMatchObject({ status: 2, stderr: expect.stringContaining("git init") });
});

test("it says that it stopped the commit, and that a fix must be added", () => {
  const dir = repository();
  hook(dir, "install");
  const { stderr } = commit(staging(dir, GOOD.replace("license:", "licence:")));
  expect(stderr).toMatch(/duckext stopped the commit.*\n.*--fix`, then `git add`/);
  expect(duckext(["validate", "--staged", dir])).toMatchObject({ status: 1, stderr: "" });
});

test("it installs in the right folder when the path holds a line break", (context) => {
  context.skip(process.platform === "win32", "no path on Windows holds one");
  const root = join(tempDir(), "two\nlines");
  cpSync(projectDir("c", { "description.yml": GOOD }), join(root, "and\nmore"), { recursive: true });
  commitAll(root);
  hook(join(root, "and\nmore"), "install");
  expect([commit(root).status, commit(staging(root, BAD, "and\nmore/description.yml")).status]).toEqual([0, 1]);
});

test("with its launcher gone it tries the PATH before node_modules, also in a hook that was installed earlier", () => {
  const dir = repository();
  const earlier = HOOK_SCRIPT.replace("in duckext node_modules/.bin/duckext;", "in node_modules/.bin/duckext duckext;");
  withOwnHook(dir, `${earlier}# mine\n`);
  hook(dir, "install");
  expect(readFileSync(join(dir, ".git/hooks/pre-commit"), "utf8")).toBe(`${HOOK_SCRIPT}# mine\n`);
  git(dir, "config", "duckext.launcher", "gone");
  const bin = tempDir();
  for (const [folder, word] of [
    [bin, "path"],
    [join(dir, "node_modules/.bin"), "project"],
  ]) {
    writeFiles(folder, { duckext: `#!/bin/sh\necho ${word}\n` });
    chmodSync(join(folder, "duckext"), 0o755);
  }
  const env = { PATH: bin + delimiter + process.env.PATH };
  expect(run("git", ["commit", "--quiet", "--allow-empty", "--message", "Work"], { cwd: dir, env }).stderr).toBe(
    "path\n",
  );
});

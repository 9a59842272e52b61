import { beforeAll, expect, test } from "vitest";
import { tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, PINNED, projectFiles } from "../support/fixtures.js";
import { commitAll, git, mustRun, run } from "../support/run.js";
import { OUTSIDE_NPM, snapshotRepository } from "../support/snapshot.js";
import { needs, venvTool } from "../support/tools.js";

const GOOD = DESCRIPTOR.replace(PINNED, "main");
const env = { ...OUTSIDE_NPM, PRE_COMMIT_HOME: tempDir() };
let configFor;

beforeAll(() => {
  const { dir, commit } = snapshotRepository();
  // `system` keeps pre-commit from downloading a Node of its own.
  configFor = (id) =>
    JSON.stringify({ repos: [{ repo: dir, rev: commit, hooks: [{ id, language_version: "system" }] }] });
});

/** Gives a function that stages files, lays others over them in the working tree, and commits. */
function hookedRepository(files, id = "duckext-validate") {
  const cwd = tempDir({ ...files, ".pre-commit-config.yaml": configFor(id) });
  commitAll(cwd);
  mustRun(venvTool("pre-commit"), ["install", "--install-hooks"], { cwd, env });
  return (staged, unstaged = {}) => {
    git(cwd, "reset", "--quiet", "--hard");
    git(writeFiles(cwd, staged), "add", "--all");
    const { status, stderr } = run("git", ["commit", "--quiet", "--message", "Work"], {
      cwd: writeFiles(cwd, unstaged),
      env,
    });
    return `${status} ${stderr}`;
  };
}

test("in an extension's repository it blocks a bad commit, passes a good one, and skips the unrelated", (context) => {
  needs(context, "pre-commit");
  const files = { ...projectFiles("rust"), "description.yml": GOOD };
  const commit = hookedRepository(files);
  expect(commit({ "src/lib.rs": files["src/lib.rs"].replace("my_ext", "other") })).toMatch(/^1 .*source\/entry-name/s);
  expect(commit({ "description.yml": GOOD.replace("MIT", "Mine") }, { "description.yml": GOOD })).toMatch(
    /^1 .*license\/not-spdx/s,
  );
  expect(commit({ "description.yml": `${GOOD}# more\n` })).toMatch(/^0 .*Passed/s);
  expect(commit({ "README.md": "Hello" })).toMatch(/^0 .*Skipped/s);
});

test("an older error stops a commit under the first id, and not under the second", (context) => {
  needs(context, "pre-commit");
  const bad = GOOD.replace("MIT", "Mine");
  const files = { ...projectFiles("c"), "description.yml": bad };
  const harmless = { "description.yml": `# More\n${bad}` };
  expect(hookedRepository(files)(harmless)).toMatch(/^1 .*license\/not-spdx/s);
  const commit = hookedRepository(files, "duckext-validate-new");
  expect(commit(harmless)).toMatch(/^0 .*Passed/s);
  expect(commit({ "description.yml": bad.replace("Mine", "Ours") })).toMatch(/^1 .*`Ours`/s);
});

test("in a registry checkout it checks the entries that change", (context) => {
  needs(context, "pre-commit");
  const commit = hookedRepository({ "extensions/broken/description.yml": "" });
  expect(commit({ "extensions/my_ext/description.yaml": DESCRIPTOR })).toMatch(/^1 .*registry\/file-name/s);
  expect(commit({ "extensions/my_ext/description.yml": DESCRIPTOR })).toMatch(/^0 .*Passed/s);
});

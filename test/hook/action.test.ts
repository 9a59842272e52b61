import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, projectDir } from "../support/fixtures.js";
import { commitAll, git, run } from "../support/run.js";
import { needs, venvTool } from "../support/tools.js";

const ACTION = readFileSync(join(ROOT, "action.yml"), "utf8");
const BAD = DESCRIPTOR.replace("MIT", "Mine");

/** Runs the last step as the runner does: in bash, with the inputs put into its variables. */
function runAction(cwd, given = {}) {
  const { inputs, runs } = parse(ACTION);
  const step = runs.steps.at(-1);
  const fill = (text) =>
    text.replace(/^\$\{\{ inputs\.([\w-]+) \}\}$/, (_, name) => given[name] ?? inputs[name].default ?? "");
  const env = Object.fromEntries(Object.entries(step.env).map(([name, text]) => [name, fill(text)]));
  expect(step.run).not.toContain("${{");
  return run("bash", ["-eo", "pipefail", "-c", step.run], {
    cwd,
    env: { ...env, GITHUB_ACTION_PATH: ROOT, RUNNER_TEMP: tempDir() },
  });
}

test("the action annotates a project, and takes its inputs as text", (context) => {
  needs(context, "bash");
  const dir = projectDir("c", { "description.yml": BAD, "$(false) x/description.yml": DESCRIPTOR });
  expect(runAction(dir)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=description.yml,line=7,/),
  });
  expect([
    runAction(dir, { preset: "registry" }).status,
    runAction(dir, { preset: "registry", strict: "true" }).status,
  ]).toEqual([0, 1]);
  expect(runAction(dir, { paths: "$(false) x\n" }).status).toBe(0);
});

test("with `since` it fails only on what is new", (context) => {
  needs(context, "bash");
  const dir = tempDir({ "description.yml": BAD });
  const since = commitAll(dir);
  expect([runAction(dir).status, runAction(dir, { since }).status]).toEqual([1, 0]);
});

test("in the registry it checks only what a pull request changes", (context) => {
  needs(context, "bash");
  const dir = tempDir({ "extensions/broken/description.yml": BAD });
  const base = commitAll(dir);
  const after = (files) => commitAll(writeFiles(dir, files)) && runAction(dir, { "changed-since": base }).status;
  expect(after({ "README.md": "" })).toBe(0);
  expect(after({ "extensions/my_ext/description.yml": DESCRIPTOR })).toBe(0);
  expect(after({ "extensions/my_ext/description.yml": BAD })).toBe(1);
});

test("actionlint accepts the action and our own workflows", (context) => {
  needs(context, "actionlint");
  const caller =
    "on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: ./\n        with: {strict: true, changed-since: HEAD^}\n";
  const dir = tempDir({
    "action.yml": ACTION,
    ".github/workflows/caller.yml": caller,
  });
  cpSync(join(ROOT, ".github"), join(dir, ".github"), { recursive: true });
  git(dir, "init", "--quiet");
  expect(run(venvTool("actionlint"), [], { cwd: dir })).toMatchObject({ status: 0, stdout: "" });
});

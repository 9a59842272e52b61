import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { mustRun } from "../support/run.js";
import { OUTSIDE_NPM } from "../support/snapshot.js";
import { expectSoundWorkflows } from "../support/workflows.js";
import { readTree } from "./support.js";

const RELEASE_PATH = join(ROOT, ".github/workflows/release.yml");
const RELEASE = readFileSync(RELEASE_PATH, "utf8");
const { on, jobs } = parse(RELEASE);
const CI = ".github/workflows/extension-ci.yml";

test("the release workflow holds no token, and a moving tag does not start it", () => {
  expect([jobs.publish.permissions["id-token"], RELEASE]).toEqual([
    "write",
    expect.not.stringMatching(/secrets\.|_authToken/),
  ]);
  // GitHub's filters read `+` and `[]` as a regular expression does.
  const starts = (tag) => on.push.tags.some((filter) => new RegExp(`^${filter.replaceAll(".", "\\.")}$`).test(tag));
  expect(["v0", "v0.1", "v0.1.0", "v10.2.13"].filter(starts)).toEqual(["v0.1.0", "v10.2.13"]);
  // npm refuses a plain `npm publish` from a trusted publisher with the default permission.
  expect(jobs.publish.steps.at(-1).run).toContain("npm stage publish");
});

test("a package that the release workflow has marked writes the npx job, and upgrade keeps it", (context) => {
  const tool = tempDir();
  for (const path of ["bin", "dist", "templates", "package.json"])
    cpSync(join(ROOT, path), join(tool, path), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(tool, "node_modules"), "junction");
  const marking = jobs.publish.steps.find((step) => step.run?.includes("published")).run;
  mustRun("npm", marking.split(" ").slice(1), { cwd: tool, env: OUTSIDE_NPM });

  const cwd = tempDir();
  const duckext = (...args) => mustRun(process.execPath, [join(tool, "bin/duckext.js"), ...args], { cwd });
  duckext("new", ".", "--name=pond", "--yes");
  const written = readTree(cwd)[CI];
  expect(parse(written).jobs.validate.steps.at(-1).run).toMatch(/^npx --yes duckext@[\d.]+ validate --format github$/);
  expectSoundWorkflows(context, cwd);

  writeFiles(cwd, { [CI]: written.replace(/@[\d.]+ validate.*/, "@0.1.0 validate") });
  duckext("upgrade", "--no-test", "--allow-dirty");
  expect(readTree(cwd)[CI]).toBe(written);
});

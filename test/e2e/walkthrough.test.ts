import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { standInGh } from "../submit/support.js";
import { ROOT, tempDir } from "../support/files.js";
import { localGithub, REGISTRY_REPOSITORY } from "../support/github.js";
import { git, run } from "../support/run.js";
import { needs } from "../support/tools.js";

/** Each `$` line of the page's console blocks, with the lines shown below it. */
function stepsOf(markdown) {
  const blocks = Array.from(markdown.matchAll(/^```console\n(.*?)^```$/gms), (match) => match[1]);
  return blocks.flatMap((block) => block.split(/^\$ /m).slice(1)).map((step) => /(.*)\n([\s\S]*)/.exec(step).slice(1));
}

/** A line of `...` stands for any lines, and any hash for another. */
function patternOf(shown) {
  const literal = shown
    .trim()
    .replace(/[^\w\s]/g, "\\$&")
    .replace(/\b[0-9a-f]{7}(?:[0-9a-f]{33})?\b/g, "[0-9a-f]+");
  return new RegExp(`^${literal.replace(/\n?(?:\\\.){3}(?:\n|$)/g, "[^]*")}$`);
}

test("the walk's commands work, and print what the page shows", (context) => {
  needs(context, "bash", "cmake", "cc", "python3", "perl");
  const github = localGithub();
  github.publish(tempDir({ "README.md": "" }), "duckdb/extension-ci-tools");
  git(github.bare("duckdb/extension-ci-tools"), "branch", NEWEST_LINE.ciToolsBranch);
  github.push(github.clone(REGISTRY_REPOSITORY), "myhandle/community-extensions");
  mkdirSync(github.bare("myhandle/duckdb-pond"));
  git(github.bare("myhandle/duckdb-pond"), "init", "--quiet", "--bare", "--initial-branch=main");

  const bin = tempDir();
  for (const name of ["duckext", "create-duckdb-ext"]) symlinkSync(join(ROOT, "bin", `${name}.js`), join(bin, name));
  const gh = standInGh();
  const env = { ...github.env, PATH: bin + delimiter + gh.env.PATH, NO_COLOR: "1" };

  const home = tempDir();
  let cwd = home;
  for (const [command, shown] of stepsOf(readFileSync(join(ROOT, "docs", "walkthrough.md"), "utf8"))) {
    const { status, stdout } = run("bash", ["-c", `{ ${command}; } 2>&1`], { cwd, env });
    expect(stdout.replaceAll(home, "~").trim(), command).toMatch(patternOf(shown));
    expect(status, command).toBe(shown.includes("error [") ? 1 : 0);
    if (command.startsWith("cd ")) cwd = join(cwd, command.slice(3));
  }
  expect(gh.calls().at(-1).slice(0, 2)).toEqual(["pr", "create"]);
});

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tempDir, writeFiles } from "../support/files.js";
import { DESCRIPTOR, PINNED, projectFiles, readFiles } from "../support/fixtures.js";
import { localGithub, OWN_REPOSITORY, REGISTRY_REPOSITORY } from "../support/github.js";
import { commitAll, duckext, git } from "../support/run.js";
import { needs, python } from "../support/tools.js";
import { changedLines, ENTRY, OWN, stateOf, world } from "./support.js";

const LISTED = `# From the review\n${DESCRIPTOR.replace(PINNED, `${PINNED} # moved twice\n  andium: ${PINNED}`)}`;

test("a generated project becomes one commit that passes as a registry checkout", (context) => {
  needs(context, "python");
  const [github, parent] = [localGithub(), tempDir()];
  duckext(["new", "pond", "--yes", "--maintainer=example", "--github=example/pond"], { cwd: parent });
  const dir = join(parent, "pond");
  const hash = github.publish(dir, "example/pond");
  const checkout = github.clone(REGISTRY_REPOSITORY);
  git(checkout, "switch", "--quiet", "--create", "earlier-work");
  commitAll(writeFiles(checkout, { "extensions/heron/notes": "" }));

  const { status, stdout } = duckext(["submit", dir, "--registry", checkout], { env: github.env });
  expect(status).toBe(0);
  expect(git(checkout, "status", "--porcelain", "--branch")).toBe(`## add-pond-${hash.slice(0, 7)}`);
  expect(git(checkout, "log", "--format=%s", "--name-only", "main..").split(/\n+/)).toEqual([
    "Add pond 0.1.0",
    "extensions/pond/description.yml",
    "extensions/pond/docs/function_descriptions.csv",
  ]);
  expect(duckext(["validate", "--strict", checkout])).toMatchObject({ status: 0 });
  const text = readFileSync(join(checkout, "extensions/pond/description.yml"), "utf8");
  expect(text).not.toContain("duckext");
  expect(python("import json, sys, yaml\nprint(json.dumps(yaml.safe_load(json.load(sys.stdin))))", text)).toMatchObject(
    {
      extension: { name: "pond", requires_toolchains: "rust;python3" },
      repo: { github: "example/pond", ref: hash },
    },
  );
  expect(stdout).toMatch(/v2\.0\.0, from ref \w{7}\n +linux_amd64 linux_arm64 osx_arm64 /);
  expect(stdout).toContain("DuckDB v1.4.5: nothing, as the descriptor has no `andium` key\n");
  expect(stdout.match(/^ +- DuckDB \S+/gm)).toEqual(["  - DuckDB v2.0.0:"]);
  expect(stdout).toMatch(/--duckdb all.*\n.*duckext preflight/);
  expect(stdout).toContain("--title 'Add pond 0.1.0'");
  expect(git(github.bare(REGISTRY_REPOSITORY), "branch", "--format=%(refname:short)")).toBe("main");
});

test("--duckdb all pins every line, and is stopped by an error on any", () => {
  const { submit, into, checkout, hash } = world();
  const { stdout } = submit([...into, "--duckdb=all"]);
  const pins = ["ref", "variegata", "andium"].map((key) => `  ${key}: ${hash}\n`).join("");
  expect(readFileSync(join(checkout, ENTRY), "utf8")).toContain(pins);
  expect(stdout).toMatch(/v1\.4\.5, from andium \w{7}\n +linux_amd64 linux_arm64 osx_amd64 /);
  expect(stdout).not.toContain("--duckdb all");

  const newer = world({ changes: { Makefile: ["v1.2.0", "v1.5.6"] } });
  expect(newer.submit(["--dry-run"])).toMatchObject({ status: 0, stdout: expect.not.stringContaining("--duckdb all") });
  expect(newer.submit(["--dry-run", "--duckdb=all"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("v1.4.5"),
  });
});

test("a project in a build_directory is submitted, and a function CSV with a broken row is not", () => {
  const { "description.yml": _, LICENSE: _license, ".gitmodules": _modules, ...build } = projectFiles("c");
  const changes = Object.fromEntries(
    Object.entries(build).flatMap(([path, text]) => [
      [path, null],
      [`ext/${path}`, text],
    ]),
  );
  const { submit, github, dir } = world({
    changes: { ...changes, "description.yml": OWN.replace("ref: main", "ref: main\n  build_directory: ext") },
  });
  expect(submit(["--dry-run", "ext"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("+  build_directory: ext"),
  });
  github.publish(
    writeFiles(dir, { "docs/function_descriptions.csv": "function,description,comment,example\nf,,,f(1, 2)\n" }),
  );
  expect(submit(["--dry-run"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("registry/function-csv-row"),
  });
});

describe("an update", () => {
  test("that moves no pin builds nothing, and says so", () => {
    const { submit, into, checkout } = world();
    submit(into);
    const { stdout, stderr } = submit([...into, "--base=HEAD", "--ext-version=0.2.0"]);
    expect(changedLines(checkout)).toEqual(["-  version: 0.1.0", "+  version: 0.2.0"]);
    expect(stdout).toMatch(/v2\.0\.0: nothing, as `ref` is unchanged\n.*This change starts no build/s);
    expect(stderr).toContain("warning: The registry will build nothing");
  });

  test("changes only the version and the pin, shows that, and warns of going backwards", () => {
    const changes = { "description.yml": OWN.replace("0.1.0", "0.0.9") };
    const { submit, into, checkout, hash, dir } = world({ listed: LISTED, changes });
    writeFiles(dir, { "description.yml": "not: committed" });
    const { stdout, stderr } = submit(into);
    const expected = [
      "-  version: 0.1.0",
      "+  version: 0.0.9",
      `-  ref: ${PINNED} # moved twice`,
      `+  ref: ${hash} # moved twice`,
    ];
    expect(changedLines(checkout)).toEqual(expected);
    for (const line of expected) expect(stdout).toContain(`\n${line}\n`);
    expect(stderr).toContain("backwards, from `0.1.0` to `0.0.9`");
    expect(stderr).toContain("Uncommitted work in `description.yml`");

    const before = stateOf(checkout);
    expect(submit(into).status).toBe(0);
    expect(submit([...into, "--base=HEAD"]).stdout).toContain("nothing to submit");
    expect(stateOf(checkout)).toEqual(before);
    submit([...into, "--ext-version=0.3.0"]);
    expect(git(checkout, "branch", "--show-current")).toBe(`update-my_ext-${hash.slice(0, 7)}-2`);
  });

  test("for an older DuckDB moves that line's key and nothing else", () => {
    const changes = { "description.yml": OWN.replace("0.1.0", "0.0.9") };
    const { submit, into, checkout, hash } = world({ listed: LISTED, changes });
    submit([...into, "--duckdb=v1.5.6"]);
    expect(changedLines(checkout)).toEqual([`+  variegata: ${hash}`]);
    submit([...into, "--duckdb=1.4.5"]);
    expect(changedLines(checkout)).toEqual([`-  andium: ${PINNED}`, `+  andium: ${hash}`]);
  });

  test("needs neither a descriptor nor a checkout, and overwrites nothing in --out", () => {
    const { submit, hash } = world({ listed: LISTED, changes: { "description.yml": null } });
    const out = tempDir();
    expect(submit(["--out", out]).status).toBe(0);
    expect(readFiles(out)).toEqual({ [ENTRY]: LISTED.replace(PINNED, hash) });
    writeFiles(out, { [ENTRY]: "mine" });
    expect(submit(["--out", out])).toMatchObject({ status: 2, stderr: expect.stringContaining("left alone") });
    expect(readFiles(out)).toEqual({ [ENTRY]: "mine" });
  });
});

describe("submit stops with the cause, and writes nothing,", () => {
  const { submit, into, checkout, dir, github, hash } = world();
  const expectStop = (args, status, cause, env) => {
    const before = stateOf(checkout);
    const result = submit([...into, ...args], env);
    expect(result.stdout + result.stderr).toMatch(cause);
    expect(result.status).toBe(status);
    expect(stateOf(checkout)).toEqual(before);
  };
  /** A pushed commit with these changes, after which the project is as it was. */
  const commitWith = (change) => {
    change();
    const made = commitAll(dir);
    github.publish(writeFiles(dir, { ...projectFiles("c"), "description.yml": OWN }));
    return `--ref=${made}`;
  };
  const describing = (text) => commitWith(() => writeFiles(dir, { "description.yml": text }));

  test("at an unpushed commit", () => expectStop([`--ref=${commitAll(dir)}`], 1, /is not on the remote/));

  test("at an invented hash", () =>
    expectStop([`--ref=${hash.slice(0, 7)}${PINNED.slice(7)}`], 2, new RegExp(`names no commit.*\\n.*${hash}`)));

  test("at a commit without a Makefile", () =>
    expectStop([commitWith(() => rmSync(join(dir, "Makefile")))], 1, /has no Makefile/));

  test("at an error in that commit, shown in the author's file", () =>
    expectStop([describing(OWN.replace("MIT", "BSL 1.1"))], 1, /^description.yml:7:12: error \[license\/not-spdx/m));

  test("at an invented hash under another key", () =>
    expectStop([describing(OWN.replace("ref: main", `ref: main\n  andium: ${PINNED}`))], 1, /repo\/ref-not-on-remote/));

  test("at a name that another repository holds, whatever the preset", () =>
    expectStop([describing(OWN.replace("my_ext", "heron")), "--preset=registry"], 1, /taken.*elsewhere\/heron/));

  test("at a name that is a path", () => expectStop([describing(OWN.replace("my_ext", "../x"))], 1, /name\/pattern/));

  test("at a descriptor in UTF-16", () =>
    expectStop([describing(Buffer.from(`\ufeff${OWN}`, "utf16le"))], 2, /UTF-16/));

  test("at wrong usage", () => {
    expectStop(["--duckdb=v1.3.0"], 2, /does not build for DuckDB v1.3.0/);
    expectStop(["--open"], 2, /no terminal.*\n.*--yes/);
    expectStop(["--branch=-f"], 2, /cannot be a branch/);
  });

  test("under --dry-run, having shown the pull request", () => {
    expectStop(["--dry-run", "--open", `--ref=${hash}`], 0, /gh pr create/);
    const out = join(tempDir(), "out");
    expect([submit(["--dry-run", `--ref=${hash}`, "--out", out]).status, existsSync(out)]).toEqual([0, false]);
  });

  test("at a checkout with uncommitted changes", () => {
    writeFiles(checkout, { "extensions/heron/description.yml": "half done" });
    expectStop([], 2, /uncommitted changes/);
  });
});

test("with no network, only a commit that a remote-tracking branch holds is taken as pushed", () => {
  const { submit, into, dir, hash } = world();
  const offline = { GIT_ALLOW_PROTOCOL: "none" };
  git(dir, "remote", "add", "origin", `https://github.com/${OWN_REPOSITORY}.git`);
  expect(submit(into, offline)).toMatchObject({ status: 1, stderr: expect.stringContaining("could not check") });
  git(dir, "update-ref", "refs/remotes/origin/main", hash);
  const { status, stdout, stderr } = submit(into, offline);
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining("could not check"),
    expect.stringContaining("origin/main held it"),
  ]);
});

import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { KEPT_HOOK } from "../../src/hook/script.js";
import { tempDir, writeFiles } from "../support/files.js";
import { commitAll, createDuckdbExt, duckext, git, mustRun, run } from "../support/run.js";
import { needs } from "../support/tools.js";
import { githubAt, gitSettings, localSubmodules, readTree, scaffold } from "./support.js";

const POND_FLAGS = ["--maintainer", "example", "--github", "example/pond"];
const descriptorIn = (dir) => parse(readTree(dir)["description.yml"]);

function create(args, { cwd = tempDir(), env } = {}) {
  return { ...createDuckdbExt(args, { cwd, env }), cwd, dir: join(cwd, "pond") };
}

test("every flag reaches the files, and with them all no --yes is needed", () => {
  const description = `a: "b" # 'c' \\ $d {{ */\n🦆`;
  const { status, stderr, cwd } = create([
    ...["deep/er", "--name", "pond", "--description", description, "--ext-version", "1.2.3", "--license", "ISC"],
    ...[...POND_FLAGS, "--maintainer", "example-two", "--template", "c", "--with", "table,cast", "--with", "macro"],
    ...["--exclude-platforms", "wasm_mvp,wasm_eh"],
  ]);
  const onlyWarning = expect.stringMatching(/^warning: The description has several lines.*\n$/);
  expect({ status, stderr }).toEqual({ status: 0, stderr: onlyWarning });
  expect(readTree(join(cwd, "deep/er"))).toEqual(
    scaffold({
      ...{ description, version: "1.2.3", license: "ISC", maintainers: ["example", "example-two"], template: "c" },
      ...{ starters: ["table", "cast", "macro"], excludedPlatforms: ["wasm_mvp", "wasm_eh"] },
    }),
  );
});

test("duckext new is the same command, and ends with the next steps", () => {
  const cwd = tempDir();
  const { stdout } = duckext(["new", "my pond", "--name", "pond", "--yes", ...POND_FLAGS], { cwd });
  expect(readTree(join(cwd, "my pond"))).toEqual(scaffold());
  expect(stdout).toMatchInlineSnapshot(`
    "Created the Rust extension pond in \`my pond\`.

    Next steps:
      cd 'my pond'
      duckext test
      duckext shell
      git add --all && git commit -m "Start the extension"
      duckext preflight
    "
  `);
});

test("a C++ project's next steps add the submodules, which preflight needs, before the commit", () => {
  const { stdout } = create(["pond", "--yes", "--template=cpp", ...POND_FLAGS]);
  expect(stdout).toMatch(/git submodule add \S+ duckdb\n.*git add duckdb\n.*git commit.*duckext preflight\n$/s);
});

test("--exclude-platforms none keeps MinGW for Rust, with a warning", () => {
  const { stderr, dir } = create(["pond", "--yes", "--exclude-platforms", "none", ...POND_FLAGS]);
  expect([stderr, readTree(dir)]).toEqual([expect.stringContaining("MinGW"), scaffold({ excludedPlatforms: [] })]);
});

test("--dry-run lists the files and writes none", () => {
  const { status, stdout, cwd } = create(["pond", "--yes", "--dry-run"]);
  expect([status, stdout.trimEnd().split("\n")]).toEqual([0, Object.keys(scaffold())]);
  expect(readdirSync(cwd)).toEqual([]);
});

describe("defaults", () => {
  test("what cannot be worked out becomes a placeholder, with a warning", () => {
    const { status, stderr, dir } = create(["--name", "pond", "--yes"]);
    expect([status, stderr.match(/^warning: .*placeholder/gm).length]).toEqual([0, 2]);
    expect(descriptorIn(dir)).toMatchObject({
      extension: { version: "0.1.0", license: "MIT", maintainers: ["TODO-your-github-handle"] },
      repo: { github: "TODO-your-github-handle/pond", ref: "main" },
    });
  });

  test.for([{ "github.user": "example" }, { "user.email": "1+example@users.noreply.github.com" }])(
    "the maintainer comes from git's %j",
    (settings) => {
      const { dir } = create(["pond", "--yes"], { env: gitSettings(settings) });
      expect(descriptorIn(dir).extension.maintainers).toEqual(["example"]);
    },
  );

  test("an empty clone gives the name, the repository and the branch, and keeps its .git", () => {
    const cwd = join(tempDir(), "Duck-Pond");
    git(".", "init", "--quiet", "--initial-branch=trunk", cwd);
    git(cwd, "remote", "add", "origin", "git@github.com:example/Duck-Pond.git");
    expect(create([".", "--yes"], { cwd }).stdout).not.toContain("cd ");
    expect(descriptorIn(cwd)).toMatchObject({
      extension: { name: "duck_pond" },
      repo: { github: "example/Duck-Pond", ref: "trunk" },
    });
    expect(git(cwd, "remote")).toBe("origin");
  });

  test("the origin of a repository further up is not taken", () => {
    const cwd = tempDir();
    git(cwd, "init", "--quiet");
    git(cwd, "remote", "add", "origin", "https://github.com/example/other");
    expect(descriptorIn(create(["pond", "--yes"], { cwd }).dir).repo.github).toContain("TODO");
  });
});

test.for([
  [[], "--name, --description, --ext-version, --license, --maintainer, --github"],
  [["pond", "--license", "MIT", ...POND_FLAGS], "missing: --description, --ext-version."],
  [["--yes"], "--name my_ext"],
  [["", "--yes"], "name is empty"],
  [["--yes", "--name", "my-ext"], "`my_ext`"],
  [["parquet", "--yes"], "reserved"],
  [["h3", "--yes"], "is taken"],
  [["pond", "--yes", "--ext-version", "one", "--license", "BSL 1.1"], /`one`.*BUSL-1\.1/s],
  [["pond", "--yes", "--github", "https://github.com/example/pond"], "Write `example/pond`"],
  [["pond", "--yes", "--description", " "], "description is empty"],
  [["pond", "--yes", "--exclude-platforms", "wasm"], "wasm_mvp"],
  [["pond", "--yes", "--template", "rsut"], "Did you mean `rust`?"],
  [["pond", "--yes", "--with", "scaler"], "Did you mean `scalar`?"],
  [["pond", "--yes", "--with", ""], "--with names no kind of function"],
  [["pond", "--yes", "--with", "collation"], /no way to register a collation.*--template cpp/s],
  [["pond", "--yes", "--no-license"], "--license takes a value"],
  [["pond", "--yes", "--no-git", "--submodules"], "--submodules needs a git repository"],
  [["pond", "--yes", "--no-git", "--hook"], "--hook needs a git repository"],
])("%j is refused, and nothing is written", ([args, cause]) => {
  const { status, stdout, stderr, cwd } = create(args);
  expect(stderr).toMatch(cause);
  expect(stderr).toMatch(/^error: .*\nhelp: /s);
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, "", []]);
});

describe("the folder", () => {
  test.for([
    ["full", "is not empty: it holds `.notes`"],
    ["missing/../full/", "is not empty"],
    ["link", "is not empty"],
    ["file", "is not a folder"],
    ["dangling", "is not a folder"],
    ["file/pond", "a file, not a folder"],
  ])("%s is refused and left as it was", ([dir, cause]) => {
    const files = { "full/.notes": "mine", file: "mine" };
    const cwd = tempDir(files);
    symlinkSync("full", join(cwd, "link"));
    symlinkSync("nowhere", join(cwd, "dangling"));
    const { status, stderr } = create([dir, "--name", "pond", "--yes"], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(readdirSync(cwd).sort()).toEqual(["dangling", "file", "full", "link"]);
    expect(readdirSync(join(cwd, "full"))).toEqual([".notes"]);
  });

  test("is this one when it is empty and has the extension's name", () => {
    const cwd = join(tempDir(), "pond");
    mkdirSync(cwd);
    create(["--name", "pond", "--yes", ...POND_FLAGS], { cwd });
    expect(readTree(cwd)).toEqual(scaffold());
  });
});

describe("git", () => {
  test("a repository is made on the descriptor's branch, unless --no-git", () => {
    expect(git(create(["pond", "--yes"]).dir, "symbolic-ref", "--short", "HEAD")).toBe("main");
    const { stdout, dir } = create(["pond", "--yes", "--no-git"]);
    expect([existsSync(join(dir, ".git")), stdout]).toEqual([false, expect.stringContaining("  git init")]);
  });

  test("without git the files are still complete", () => {
    const { status, stderr, dir } = create(["pond", "--yes", ...POND_FLAGS], { env: { PATH: tempDir() } });
    expect([status, stderr]).toEqual([0, expect.stringContaining("git is not installed")]);
    expect(readTree(dir)).toEqual(scaffold());
  });

  test.for(["rust", "c", "cpp"])("%s: make names the README's submodule commands, which work", (template, context) => {
    needs(context, "make");
    const { dir } = create(["pond", "--yes", "--template", template]);
    const commands = readTree(dir)["README.md"].match(/^git (?:submodule|-C|add duckdb).*/gm);
    const make = run("make", [], { cwd: dir });
    expect([make.status, make.stderr]).toEqual([2, expect.stringContaining(commands.join(" && "))]);

    const env = githubAt(localSubmodules(template));
    for (const command of commands) mustRun("git", command.split(" ").slice(1), { cwd: dir, env });
    expect(readTree(dir)).toMatchObject({ "extension-ci-tools/makefiles/marker": "" });
    expect(readTree(dir)[".gitmodules"]).toBe(scaffold({ template })[".gitmodules"]);
  });

  test("--submodules adds each at its pinned revision", () => {
    const env = githubAt(localSubmodules("cpp"));
    const { status, stdout, dir } = create(["pond", "--yes", "--template", "cpp", "--submodules"], { env });
    expect([status, stdout]).toEqual([0, expect.not.stringContaining("git submodule")]);
    expect(git(dir, "submodule", "status")).toMatch(/^\w+ duckdb \(v2\.0\.0\)\n \w+ extension-ci-tools \(heads\/v2\.0/);
  });

  test("--hook lets the first commit through, and stops a broken one", () => {
    const { status, dir } = create(["pond", "--yes", "--hook", ...POND_FLAGS]);
    expect([status, commitAll(dir)]).toEqual([0, expect.stringMatching(/^\w{40}$/)]);
    writeFiles(dir, { "description.yml": scaffold()["description.yml"].replace("MIT", "BSL 1.1") });
    expect(() => commitAll(dir)).toThrow("license/not-spdx");
  });

  test("a hook that cannot be installed keeps the files, and the user's own hooks", () => {
    const cwd = tempDir();
    git(cwd, "init", "--quiet", "--initial-branch=main");
    const hooks = join(cwd, ".git/hooks");
    const own = readTree(writeFiles(hooks, { "pre-commit": "mine", [KEPT_HOOK]: "mine too" }));
    const { status, stdout, stderr } = create([".", "--name=pond", "--yes", "--hook", ...POND_FLAGS], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining("The git hook was not installed")]);
    expect(stdout).toContain("  duckext hook install");
    expect([readTree(cwd), readTree(hooks)]).toEqual([scaffold(), own]);
  });

  test("a clone that fails keeps the files, and prints the command to try again", () => {
    const env = githubAt(tempDir());
    const { status, stdout, dir } = create(["pond", "--yes", "--submodules", ...POND_FLAGS], { env });
    expect([status, stdout]).toEqual([1, expect.stringContaining("  git submodule add")]);
    expect(readTree(dir)).toEqual(scaffold());
  });
});

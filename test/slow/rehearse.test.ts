import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { findProgram } from "../../src/support/process.js";
import { jobsOf, logOf, PLATFORMS, rehearsal } from "../submit/rehearsal.js";
import { ENTRY, FORK, stateOf } from "../submit/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { entryOf, REGISTRY_REPOSITORY } from "../support/github.js";
import { git } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";
import { needs } from "../support/tools.js";

const rowsIn = (stdout) =>
  Array.from(stdout.matchAll(/^(\S.*?) +(tested|linked|failed|not checked)\b(?!,|\.| \()/gm), (row) => row.slice(1));
const statusesIn = (stdout) => Object.fromEntries(rowsIn(stdout.split("The registry will build")[1]));
const failing = (output, more) => ({ conclusion: "failure", log: logOf(output), ...more });

test("a green run shows each row as it ends, opens nothing, and prints the command that does", async (context) => {
  const jobs = jobsOf({ linux_amd64: { endsAt: 4 }, wasm_eh: { endsAt: 3 } });
  const { rehearse, api, github, branch, branchesOf, hash } = await rehearsal(context, {
    runs: [{ jobs, startsAt: 2 }],
  });
  const main = git(github.bare(FORK), "rev-parse", "main");
  const { status, stdout, stderr } = rehearse();
  expect(status, stderr).toBe(0);
  const statuses = statusesIn(stdout);
  expect(Object.keys(statuses).slice(-2)).toEqual(["wasm_eh", "linux_amd64"]);
  // The pipeline tests a C extension on these two only.
  const tested = ["osx_arm64", "windows_amd64"];
  expect(statuses).toEqual(
    Object.fromEntries(PLATFORMS.map((each) => [each, tested.includes(each) ? "tested" : "linked"])),
  );
  expect(stdout).toContain(`gh pr create --repo ${REGISTRY_REPOSITORY} --base main --head myhandle:${branch} --title`);
  expect([branchesOf(), branchesOf(REGISTRY_REPOSITORY)]).toEqual([[branch, "main"], ["main"]]);
  expect(git(github.bare(FORK), "rev-parse", "main", `${branch}^`)).toBe(`${main}\n${main}`);
  expect(git(github.bare(FORK), "show", `${branch}:${ENTRY}`)).toContain(hash);
  expect(api.requests().filter((line) => !line.startsWith("GET "))).toEqual([]);
});

test("each kind of log gives its first real error, with its place", async (context) => {
  const jobs = jobsOf({
    linux_amd64: failing(
      "[3/9] Building C object\n/duckdb_build_dir/src/pond.c:12:5: \x1b[1;31merror: \x1b[0m'depth' undeclared\nninja: build stopped",
    ),
    linux_arm64: failing("error[E0308]: mismatched types\n  --> src/lib.rs:40:9\nerror: could not compile `pond`"),
    osx_arm64: failing(
      'Undefined symbols for architecture arm64:\n  "_posix_fadvise", referenced from:\n      _open_pond in pond.c.o\nld: symbol(s) not found for architecture arm64',
    ),
    windows_amd64: failing(
      "D:\\a\\community-extensions\\community-extensions\\src\\pond.c(3): fatal error C1083: Cannot open include file: 'unistd.h': No such file or directory",
    ),
    windows_amd64_mingw: failing("CMake Error at CMakeLists.txt:7 (find_package):\n  Could not find Reeds.\n\n"),
    wasm_mvp: failing("error: building zlib:wasm32-emscripten failed with: BUILD_FAILED"),
    wasm_eh: failing(
      "====================\nWrong result in query! (/duckdb_build_dir/test/sql/pond.test:21)!\n====================\nSELECT 1;\n2 <> 1",
    ),
    wasm_threads: failing("Fetching\n##[error]fatal: repository 'reeds' not found", { failedStep: "Checkout" }),
  });
  const { rehearse } = await rehearsal(context, { runs: [{ jobs }] });
  const { status, stdout } = rehearse([], { COLUMNS: "100" });
  const paragraphs = stdout.match(/^failed: .*\n(?: .*\n)*/gm).map((text) => text.replace(/\s+/g, " "));
  expect(paragraphs).toEqual(
    [
      /linux_amd64 \(DuckDB v2.0.0\) src\/pond.c:12:5: 'depth' undeclared All messages: https:\S+\/job\/1002 $/,
      /linux_arm64 .* src\/lib.rs:40:9: mismatched types/,
      /osx_arm64 .*_posix_fadvise/,
      /windows_amd64 .* src\/pond.c:3: .*unistd.h.* help: .*#if/,
      /windows_amd64_mingw .* CMakeLists.txt:7: Could not find Reeds/,
      /wasm_mvp .* building zlib:wasm32-emscripten failed/,
      /wasm_eh .* test\/sql\/pond.test:21: Wrong result in query! \| SELECT 1; \| 2 <> 1 help: .*`duckext test`/,
      /wasm_threads .* The step `Checkout` failed. \| fatal: repository 'reeds' not found All/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect([status, stdout.includes("gh pr create")]).toEqual([1, false]);
});

test("a log cannot steer the terminal or a CI job, and only the end of a long one is read", async (context) => {
  const hostile = "\x1b]0;title\x07\x1b[2J\u202eone\0\x9b\n::set-output name=x::y\n ##[error]two";
  const jobs = jobsOf({ linux_amd64: failing(hostile, { padding: 700_000 }), wasm_eh: { conclusion: "failure" } });
  const { rehearse } = await rehearsal(context, { runs: [{ jobs }] });
  const { status, stdout } = rehearse();
  expect([status, stdout]).toEqual([1, expect.not.stringMatching(/[^\n -~]|^\s*::|##\[|title/m)]);
  expect(stdout).toMatch(/only the last 8 MiB.*\| one\n.*Its log could not be read/s);
});

test("a gh that refuses to print a coloured log is asked again with its flag for that", async (context) => {
  const jobs = jobsOf({ linux_amd64: failing("src/pond.c:1:1: error: no good") });
  const { rehearse } = await rehearsal(context, { runs: [{ jobs }] });
  // Debian's gh is older than that refusal, so this adds it.
  const dir = tempDir();
  const script = `#!${process.execPath}
const args = process.argv.slice(2);
const { status, stdout } = require("node:child_process").spawnSync(${JSON.stringify(findProgram("gh"))}, args.filter((it) => !it.startsWith("--allow")));
const refuses = stdout.includes("\\x1b") && !args.includes("--allow-escape-sequences");
if (refuses) console.error("the response contains terminal escape sequences; pass --allow-escape-sequences to output it anyway");
process.stdout.write(refuses ? stdout.subarray(0, stdout.indexOf("\\r\\n\\r\\n") + 4) : stdout);
process.exitCode = refuses ? 1 : status;`;
  writeFileSync(join(dir, "gh"), script, { mode: 0o755 });
  expect(rehearse([], { PATH: dir + delimiter + process.env.PATH }).stdout).toContain("src/pond.c:1:1: no good");
});

test("a failure on the second page of jobs counts, and what it held back is not checked", async (context) => {
  const [prepare, ...rest] = jobsOf({
    linux_amd64: failing("x"),
    linux_arm64: { conclusion: "cancelled" },
    osx_arm64: null,
  });
  const filler = Array.from({ length: 120 }, (_, index) => ({ name: `lint ${index}` }));
  const { rehearse } = await rehearsal(context, { runs: [{ jobs: [prepare, ...filler, ...rest] }] });
  const { status, stdout } = rehearse();
  expect([status, statusesIn(stdout)]).toMatchObject([
    1,
    { linux_amd64: "failed", linux_arm64: "not checked", osx_arm64: "not checked" },
  ]);
  expect(stdout.replace(/\s+/g, " ")).toContain("Not checked: linux_arm64, osx_arm64.");
});

test.for([
  ["builds nothing", { jobs: jobsOf().slice(0, 2) }, "The push started no build"],
  ["was cancelled", { jobs: jobsOf({ wasm_eh: { conclusion: "cancelled" } }), conclusion: "cancelled" }, "`cancelled`"],
  ["could not start", { jobs: [], conclusion: "startup_failure" }, "`startup_failure`"],
  [
    "builds another extension",
    { jobs: jobsOf({ prepare: { log: "COMMUNITY_EXTENSION_NAME=waddle" } }) },
    "builds `waddle`",
  ],
])("a run that %s is no pass", async ([, run, message], context) => {
  const { status, stdout, stderr } = (await rehearsal(context, { runs: [run] })).rehearse();
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stdout).not.toContain("gh pr create");
});

test("each DuckDB release has its own run, and one that has none is not checked", async (context) => {
  const older = PLATFORMS.map((each) => ({
    name: `build / Linux (${each}, ubuntu-24.04, x64-linux-release)`,
    endsAt: 3,
  }));
  const off = { file: "build_andium.yml", conclusion: "skipped", jobs: [{ name: "build", conclusion: "skipped" }] };
  const runs = [{ jobs: jobsOf() }, { file: "build_variegata.yml", jobs: older }, off];
  const { status, stdout } = (await rehearsal(context, { runs })).rehearse(["--duckdb=all"]);
  expect(stdout).toMatch(/^osx_arm64 +tested +DuckDB v2.0.0$.*^osx_arm64 +tested +DuckDB v1.5.6$/ms);
  expect([status, stdout.replace(/\s+/g, " ")]).toEqual([
    2,
    expect.stringMatching(/not checked: linux_amd64, [^(]*\(DuckDB v1.4.5\)/),
  ]);
});

test("it asks first, Ctrl-C leaves the run going, and the same command picks it up", async (context) => {
  needs(context, "python");
  const runs = [{ jobs: jobsOf({ wasm_eh: { endsAt: 1e9 } }) }];
  const { args, dir, env, api, github, checkout, branch, branchesOf } = await rehearsal(context, { runs });
  const inTerm = (steps) => inTerminal("duckext", ["submit", ...args], steps, { cwd: dir, env });
  expect([inTerm([["Push to the branch", KEYS.enter]]).status, branchesOf()]).toEqual([130, ["main"]]);
  expect(git(checkout, "branch", "--format=%(refname:short)")).toBe("main");

  const stopped = inTerm([
    ["Push to the branch", `y${KEYS.enter}`],
    ["wasm_threads  ", KEYS.ctrlC],
  ]);
  expect(stopped).toMatchObject({ status: 130, screen: expect.stringContaining("The same command picks it up") });

  // The registry has moved on meanwhile, which is no reason to refuse a run that has started.
  const pushed = git(github.bare(FORK), "rev-parse", branch);
  github.publish(writeFiles(github.clone(REGISTRY_REPOSITORY), entryOf("coot", "a/coot")), REGISTRY_REPOSITORY);
  api.change({ runs: [{ jobs: jobsOf() }] });
  expect(inTerm([])).toMatchObject({ status: 0, screen: expect.stringContaining("nothing is pushed") });
  expect([branchesOf(), git(github.bare(FORK), "rev-parse", branch)]).toEqual([[branch, "main"], pushed]);
});

test("what stands in the way is named with its cure, before anything is written", async (context) => {
  const { rehearse, submit, args, api, github, checkout, branchesOf } = await rehearsal(context);
  const state = () => [stateOf(checkout).slice(0, 3), branchesOf(), branchesOf(REGISTRY_REPOSITORY)];
  const expectRefusal = (message, { flags, env, ...answers } = {}) => {
    const before = state();
    api.change(answers);
    expect(rehearse(flags, env)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(state()).toEqual(before);
    api.change(Object.fromEntries(Object.keys(answers).map((key) => [key, undefined])));
  };
  const onlyGit = tempDir();
  symlinkSync(findProgram("git"), join(onlyGit, "git"));
  expectRefusal(/`gh` is not installed.*cli.github.com/s, { env: { PATH: onlyGit } });
  expectRefusal(/not signed in.*gh auth login/s, { env: { GH_TOKEN: undefined } });
  expectRefusal(/not signed in.*gh auth login/s, { fault: { path: "/", status: 401, message: "Bad credentials" } });
  expectRefusal(/Actions is off.*settings\/actions/s, { permissions: { enabled: false } });
  expectRefusal(/workflow is off.*enable the workflows/s, { workflowState: "disabled_fork" });
  expectRefusal(/is the registry itself/, { repository: { full_name: REGISTRY_REPOSITORY } });
  expectRefusal(/is not a fork/, { repository: { source: { full_name: "a/b" } } });
  expectRefusal(/never pushes to `Main`/, { flags: ["--branch=Main"] });
  expect(submit(args, api.env)).toMatchObject({ status: 2, stderr: expect.stringContaining("Add --yes") });

  git(checkout, "config", "remote.origin.pushurl", `git@github.com:${REGISTRY_REPOSITORY}.git`);
  expectRefusal(/but pushes to/);
  git(checkout, "config", "--unset", "remote.origin.pushurl");

  const moved = writeFiles(github.clone(REGISTRY_REPOSITORY), entryOf("coot", "a/coot"));
  github.publish(moved, REGISTRY_REPOSITORY);
  expectRefusal(/1 commit behind the registry.*gh repo sync myhandle\/community-extensions/s);
  github.push(moved, FORK);
  expectRefusal(/older commit than the registry's newest.*fetch --all/s);
  git(checkout, "-c", `include.path=${github.config}`, "fetch", "--quiet", "--all");
  const before = stateOf(checkout);
  expect([rehearse(["--dry-run"]).status, stateOf(checkout), branchesOf()]).toEqual([0, before, ["main"]]);
});

test("no run, a rate limit and a lost request are told apart", async (context) => {
  const { rehearse, api, branch } = await rehearsal(context, { runs: [] });
  const outcome = (answers) => {
    api.change(answers);
    const { status, stderr } = rehearse();
    return `${status} ${stderr}`;
  };
  expect(outcome({})).toMatch(
    new RegExp(`^2 .*no run has started.*enable the workflows.*--branch ${branch}-again`, "s"),
  );
  const runs = [{ jobs: jobsOf() }];
  expect(outcome({ runs, fault: { path: "/1/jobs", status: 502, times: 2 } })).toMatch(/^0 /);
  const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": `${Math.floor(Date.now() / 1000) + 1200}` };
  expect(outcome({ fault: { path: "/logs", status: 403, headers: spent } })).toMatch(
    /^2 .*picks it up again.*limiting the rate.*Wait (?:19|20) minutes/s,
  );
  expect(outcome({ fault: { path: "/", status: 429, headers: { "retry-after": "90" } } })).toMatch(
    /^2 .*Wait 2 minutes/s,
  );
});

test("a plain submit warns when the author's own CI failed or has not ended", async (context) => {
  const ownRuns = [
    { file: "lint.yml", name: "Lint", conclusion: "failure" },
    { file: "lint.yml", name: "Lint" },
    { file: "ci.yml", name: "CI", conclusion: "failure" },
    { file: "docs.yml", name: "Docs", endsAt: 1 },
    { file: "weekly.yml", name: "Weekly", event: "schedule", conclusion: "failure" },
  ];
  const { submit, api, hash } = await rehearsal(context, { ownRuns });
  const warnings = () => {
    const { status, stderr } = submit(["--dry-run"], api.env);
    return [status, stderr.replace(/\s+/g, " ").match(/(?<=Your own workflow ).*?(?= for commit)/g)];
  };
  expect(warnings()).toEqual([0, ["`CI` did not pass", "`Docs` has not ended yet"]]);
  expect(api.requests()).toEqual([expect.stringContaining(`/actions/runs?head_sha=${hash}`)]);
  api.change({ fault: { path: "/", status: 500 } });
  expect(warnings()).toEqual([0, null]);
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandsForMake } from "../../src/upgrade/follow-up.js";
import { finishKilled, JOURNAL, Journal } from "../../src/upgrade/journal.js";
import { planUpgrade } from "../../src/upgrade/plan.js";
import { refuseUnsaved } from "../../src/upgrade/write.js";
import { githubAt, localSubmodules, readTree } from "../scaffold/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { commitAll, duckext, git, mustRun } from "../support/run.js";
import { job, unstableFiles, WORKFLOW, workflowOf } from "./support.js";

const GIVEN = unstableFiles("rust");

function committed(files = GIVEN) {
  const dir = tempDir(files);
  commitAll(dir);
  return dir;
}

test("it says what it changed, which releases it serves and how to publish it, and --dry-run gives the same patch", () => {
  const cwd = committed();
  const dry = duckext(["upgrade", "--dry-run"], { cwd });
  expect([dry.status, readTree(cwd)]).toEqual([0, GIVEN]);

  const { status, stdout } = duckext(["upgrade", "--no-test"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "Changed 3 files for DuckDB v2.0.0:
      .github/workflows/ci.yml
        the jobs build for DuckDB v2.0.0
      .gitmodules
        the branch v2.0-cyanoptera
      Makefile
        the stable C API v1.2.0

    Before you next build with make, run:
      git submodule update --init extension-ci-tools
      git -C extension-ci-tools fetch origin v2.0-cyanoptera
      git -C extension-ci-tools checkout FETCH_HEAD
      cargo clean --release -p duckdb-my-ext
      cargo clean -p duckdb-my-ext

    The extension loads in DuckDB v2.0.0, v1.5.6 and v1.4.5. \`duckext test --duckdb
    all\` tries each. To publish it, commit the changes and set \`repo.ref\` (DuckDB
    2.0), \`repo.variegata\` (DuckDB 1.5) and \`repo.andium\` (DuckDB 1.4) in the
    registry's description.yml to that commit. \`duckext submit --duckdb all\` does
    that.

    Reading the sources finds nothing left. Nothing was compiled, so more may be
    found. Run \`duckext test\` next.
    "
  `);
  mustRun("git", ["apply", "--reverse"], { cwd, input: dry.stdout });
  expect(readTree(cwd)).toEqual(GIVEN);
});

test("the patch of a project in a subfolder applies there and at the top of the repository", () => {
  const top = committed(Object.fromEntries(Object.entries(GIVEN).map(([path, text]) => [`a b/ext/${path}`, text])));
  const cwd = join(top, "a b/ext");
  const input = duckext(["upgrade", "--dry-run"], { cwd }).stdout;
  mustRun("git", ["apply"], { cwd, input });
  expect(readTree(cwd).Makefile).toContain("USE_UNSTABLE_C_API = 0");
  mustRun("git", ["apply", "--reverse"], { cwd: top, input });
  expect(readTree(cwd)).toEqual(GIVEN);
});

test("a later patch release is named as the one that the extension loads in", () => {
  const { stdout } = duckext(["upgrade", "--no-test", "--duckdb", "v2.0.1"], { cwd: committed() });
  expect(stdout).toContain("loads in DuckDB v2.0.1, v1.5.6");
  expect(stdout).not.toContain("v2.0.0");
});

/** As a kill leaves it: the journal, and all but the last of the files. */
async function killed() {
  const cwd = committed();
  const { changes } = await planUpgrade(cwd, "v2.0.0");
  new Journal(cwd).note(changes);
  for (const { path, after } of changes.slice(0, -1)) writeFileSync(path, after);
  return cwd;
}

test("the run after a kill finishes it, without --allow-dirty", async () => {
  const [cwd, whole] = [await killed(), committed()];
  duckext(["upgrade", "--no-test"], { cwd: whole });
  const { status, stderr } = duckext(["upgrade", "--no-test"], { cwd });
  expect([status, stderr, readTree(cwd)]).toEqual([0, expect.stringContaining("cut short"), readTree(whole)]);
});

test("a file that was edited after a kill is kept", async () => {
  const cwd = writeFiles(await killed(), { Makefile: `${GIVEN.Makefile}# mine\n` });
  const { status, stderr } = duckext(["upgrade", "--no-test"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("uncommitted changes, such as `Makefile`")]);
  expect(readTree(cwd).Makefile).toBe(`${GIVEN.Makefile}# mine\n`);
});

test.for(["{", JSON.stringify([{ path: "../outside", before: null, after: "" }])])(
  "the journal %s is refused",
  (text) => {
    expect(() => finishKilled(tempDir({ [JOURNAL]: text }))).toThrow("is not a record");
  },
);

test("what is left has its file, line and cure, and gives exit code 1", () => {
  const cwd = committed({ ...GIVEN, [WORKFLOW]: workflowOf(job("a", "v1.5.2", "a1".repeat(20))) });
  const { status, stdout } = duckext(["upgrade", "--no-test"], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/ci\.yml:4\n {2}This job .*\n {2}cure: Move it/)]);
});

test("a build that cannot start is left, and is no pass", () => {
  const cwd = tempDir(GIVEN);
  const { status, stdout } = duckext(["upgrade", "--allow-dirty"], { cwd, env: { PATH: tempDir() } });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Changed 3 files.*It was not tested\. .*cargo/s)]);
});

test("outside git it needs --allow-dirty", () => {
  const cwd = tempDir(GIVEN);
  const refused = duckext(["upgrade", "--no-test"], { cwd });
  expect([refused.status, refused.stderr, readTree(cwd)]).toEqual([2, expect.stringContaining("--allow-dirty"), GIVEN]);
  expect(duckext(["upgrade", "--no-test", "--allow-dirty"], { cwd }).status).toBe(0);
  expect(readTree(cwd).Makefile).toContain("USE_UNSTABLE_C_API = 0");
});

test.for([
  ["an edit", {}, { LICENSE: "mine" }, "uncommitted changes, such as `LICENSE`"],
  ["a new file", {}, { "src/new.rs": "" }, "uncommitted changes, such as `src/new.rs`"],
  ["an ignored file that needs an edit", { ".gitignore": "Makefile" }, {}, "git ignores `Makefile`"],
])("it refuses %s", async ([, before, after, message]) => {
  const dir = writeFiles(committed({ ...GIVEN, ...before }), after);
  const { changes } = await planUpgrade(dir, "v2.0.0");
  expect(() => refuseUnsaved(dir, changes)).toThrow(message);
});

test.for([
  ["v1.1.0", ".", "does not build for DuckDB v1.1.0"],
  ["v2.0.0", "missing", "There is no folder"],
])("the release %s, in the folder %s, is refused", async ([release, folder, message]) => {
  await expect(planUpgrade(join(tempDir(GIVEN), folder), release)).rejects.toThrow(message);
});

test("a build directory has its workflow and its descriptor above it", async () => {
  const above = ["description.yml", ".gitmodules", WORKFLOW];
  const files = Object.entries(GIVEN).map(([path, text]) => [above.includes(path) ? path : `ext/${path}`, text]);
  const descriptor = GIVEN["description.yml"].replace("repo:\n", "repo:\n  build_directory: ext\n");
  const dir = tempDir({ ...Object.fromEntries(files), "description.yml": descriptor });
  const { changes } = await planUpgrade(join(dir, "ext"), "v2.0.0");
  expect(changes.map(({ path }) => path)).toEqual(
    [WORKFLOW, ".gitmodules", "ext/Makefile"].map((path) => join(dir, path)),
  );
});

test("the printed commands move both submodules, in a clone that has neither checked out", async () => {
  const upstream = localSubmodules("cpp");
  const env = githubAt(upstream);
  const origin = committed(unstableFiles("c", { ".gitmodules": null }));
  for (const name of ["duckdb", "extension-ci-tools"])
    mustRun("git", ["submodule", "add", `https://github.com/duckdb/${name}.git`], { cwd: origin, env });
  commitAll(origin);
  const dir = tempDir();
  git(dir, "clone", "--quiet", origin, ".");
  for (const [program, ...args] of commandsForMake(await planUpgrade(dir, "v2.0.0"))) mustRun(program, args, { env });
  for (const [name, pin] of Object.entries({ duckdb: "v2.0.0", "extension-ci-tools": "v2.0-cyanoptera" }))
    expect(git(join(dir, name), "rev-parse", "HEAD")).toBe(git(join(upstream, `${name}.git`), "rev-parse", pin));
});

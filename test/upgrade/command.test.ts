import { join } from "node:path";
import { expect, test } from "vitest";
import { commandsForMake } from "../../src/upgrade/follow-up.js";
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

test("it says what it changed, what the binary serves and what to pin, and --dry-run gives the same patch", () => {
  const cwd = committed();
  const dry = duckext(["upgrade", "--dry-run"], { cwd });
  expect([dry.status, readTree(cwd)]).toEqual([0, GIVEN]);

  const { status, stdout } = duckext(["upgrade", "--no-test"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "Changed 3 files for DuckDB v2.0.0:
      .github/workflows/ci.yml
        the pins of DuckDB v2.0.0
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

    The binary serves DuckDB v2.0.0, v1.5.6 and v1.4.5. \`duckext test --duckdb all\`
    tries each line. Pin \`ref\`, \`variegata\` and \`andium\` to the new commit in the
    registry. \`duckext submit --duckdb all\` does that.

    Reading finds nothing left, but nothing was compiled. Run \`duckext test\` next.
    "
  `);
  mustRun("git", ["apply", "--reverse"], { cwd, input: dry.stdout });
  expect(readTree(cwd)).toEqual(GIVEN);
});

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

import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { ensureEngine } from "../../src/engines/ensure.js";
import { STARTERS, starterFunction } from "../../src/scaffold/starters.js";
import { expectProbeToPass } from "../probe/support.js";
import { duckdbHeaders, duckdbSources } from "../support/duckdb-sources.js";
import { tempDir, writeFiles } from "../support/files.js";
import { expectSqlTestsToPass, needsLinux, newProject, stampLibrary } from "../support/native-projects.js";
import { commitAll, duckext, git, mustRun, run, TEST_ENV } from "../support/run.js";
import { needs } from "../support/tools.js";

const RELEASE = NEWEST_LINE.duckdb;

const DESCRIBED = `require duck_pond

query TTT
SELECT function_name, description, examples[1] FROM duckdb_functions()
WHERE function_name LIKE 'duck_pond%' AND description IS NOT NULL ORDER BY ALL
----
${["macro", "scalar", "aggregate", "table"]
  .map((kind) => starterFunction("duck_pond", kind))
  .map(({ kind, name, description }) => [name, description, STARTERS[kind].example(name)].join("\t"))
  .join("\n")}

query T
SELECT array_to_string(parameters, ' ') FROM duckdb_functions() WHERE function_name = 'duck_pond_greet'
----
name greeting ending
`;

beforeEach(needsLinux);

/**
 * DuckDB's own CMake reads the project and compiles its sources, any warning being an error. DuckDB itself is not
 * built: the archive is linked to the released library that the tests then run in.
 */
function build(project, name) {
  const out = tempDir();
  const settings = {
    DUCKDB_EXTENSION_CONFIGS: join(project, "extension_config.cmake"),
    OVERRIDE_GIT_DESCRIBE: RELEASE,
    CMAKE_BUILD_TYPE: "None",
    CMAKE_CXX_FLAGS: `-Wall -Wextra -Wpedantic -Werror -isystem "${duckdbHeaders(RELEASE)}"`,
    CMAKE_C_COMPILER_LAUNCHER: "",
    CMAKE_CXX_COMPILER_LAUNCHER: "",
    // Python's source package leaves out the shell, the test runner and the list of other extensions.
    BUILD_SHELL: "OFF",
    BUILD_UNITTESTS: "OFF",
    EXTENSION_CONFIG_BASE_DIR: tempDir(),
  };
  const definitions = Object.entries(settings).map(([key, value]) => `-D${key}=${value}`);
  const log = mustRun("cmake", ["-G", "Unix Makefiles", "-S", duckdbSources(RELEASE), "-B", out, ...definitions]);
  expect(/Linked into DuckDB: extensions \[(.*?)\]/.exec(log)[1].split(", ")).toContain(name);
  // A target that ends in /fast leaves out what it depends on.
  mustRun("cmake", ["--build", out, "--parallel", "2", "--target", `${name}_extension/fast`]);

  vi.stubEnv("DUCKEXT_CACHE_DIR", TEST_ENV.DUCKEXT_CACHE_DIR);
  const library = join(out, "library.so");
  const archive = join(out, "extension", name, `lib${name}_extension.a`);
  const entry = `-Wl,--require-defined=${name}_duckdb_cpp_init`;
  mustRun("c++", ["-shared", "-Wl,--no-undefined", entry, archive, ensureEngine(RELEASE).library, "-o", library]);
  return stampLibrary(library, out, name, { abiType: "CPP", duckdbVersion: RELEASE });
}

test("every starter, and a function from duckext add, compiles and passes its SQL tests", (context) => {
  needs(context, "cmake", "make", "c++", "python", "tar");
  const project = newProject("cpp", "duck_pond");
  expect(duckext(["add", "collation", "By_Version_2"], { cwd: project })).toMatchObject({ status: 0 });
  writeFiles(project, { "test/sql/described.test": DESCRIBED });
  const extension = build(project, "duck_pond");
  expectSqlTestsToPass(project, extension, RELEASE);
  expectProbeToPass(project, extension, RELEASE);
});

test("a DuckDB without the build rules of 2.0 is refused with the command that moves it", (context) => {
  needs(context, "cmake");
  const { status, stderr } = run("cmake", ["-P", join(newProject("cpp", "pond"), "extension_config.cmake")]);
  expect(status).toBe(1);
  expect(stderr.replace(/\s+/g, " ")).toContain(`git -C duckdb checkout ${RELEASE}`);
});

describe("the Makefile", () => {
  beforeEach((context) => needs(context, "make", "git"));

  /** In place of the shared makefile is one whose `release` prints the version that DuckDB would be told. */
  function projectWithRules() {
    return writeFiles(newProject("cpp", "pond"), {
      "extension-ci-tools/makefiles/duckdb_extension.Makefile":
        'DUCKDB_SRCDIR ?= ./duckdb\nrelease:\n\t@echo "[$(OVERRIDE_GIT_DESCRIBE)]"\n',
    });
  }
  const makeRelease = (project) => run("make", ["--silent", "release"], { cwd: project });

  test("says how to add DuckDB's sources when they are missing", () => {
    const { status, stderr } = makeRelease(projectWithRules());
    expect(status).toBe(2);
    expect(stderr).toContain(`git -C duckdb checkout ${RELEASE}`);
  });

  test("passes on the tag that the duckdb submodule is at, and never the project's own", () => {
    const project = writeFiles(projectWithRules(), { "duckdb/CMakeLists.txt": "" });
    commitAll(project);
    git(project, "tag", "v0.1.0");
    expect(makeRelease(project)).toEqual({ status: 0, stdout: "[]\n", stderr: "" });

    const duckdb = join(project, "duckdb");
    git(duckdb, "init", "--quiet", "--separate-git-dir", join(tempDir(), "duckdb"));
    commitAll(duckdb);
    git(duckdb, "tag", "v2.0.7");
    expect(makeRelease(project).stdout).toBe("[v2.0.7]\n");
    commitAll(duckdb, "Past the release");
    expect(makeRelease(project).stdout).toBe("[]\n");
  });
});

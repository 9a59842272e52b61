import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { findProgram } from "../../src/support/process.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { needsLinux } from "../support/native-projects.js";
import { generate, preflight } from "../support/preflight.js";
import { commitAll, duckext, git, mustRun, TEST_ENV } from "../support/run.js";
import { DOWNLOADS, needs } from "../support/tools.js";
import { windowsPath, wine } from "../support/wine.js";

beforeEach((context) => {
  needsLinux(context);
  if (process.arch !== "x64") context.skip("the rows are those of an x86-64 machine");
  needs(context, "large-downloads", "git", "cmake", "cc", "cargo", "python");
});

const changeTimes = (dir) =>
  Object.fromEntries(readdirSync(dir, { recursive: true }).map((path) => [path, statSync(join(dir, path)).ctimeMs]));

describe("the generated C project, with all starters", () => {
  let dir;
  beforeEach(() => {
    dir ??= generate("c", "--with", "scalar,table,aggregate,cast,macro");
  });

  test("passes on every platform, and its folder is not touched", () => {
    writeFiles(dir, { "test/sql/uncommitted.test": "statement ok\nnot SQL\n" });
    const before = changeTimes(dir);
    const { status, statuses, rows, notes, stdout } = preflight(dir);
    expect(statuses, stdout).toEqual({
      linux_amd64: "tested",
      linux_arm64: "linked",
      osx_arm64: "linked",
      windows_amd64: "linked",
      windows_amd64_mingw: "linked",
      wasm_mvp: "linked",
      wasm_eh: "tested",
      wasm_threads: "linked",
    });
    expect(status).toBe(0);
    expect(rows.windows_amd64.notes).toEqual(["MinGW only stands in for MSVC"]);
    expect(notes).toEqual(["Uncommitted changes were left out."]);
    expect(changeTimes(dir)).toEqual(before);
  });

  const build = (platform) => {
    const { status, stdout, stderr } = duckext(["build", "--platform", platform], { cwd: dir });
    expect(status, stderr).toBe(0);
    return join(dir, stdout.trim());
  };
  const QUESTION =
    "SELECT platform, probe_greet('you'), (SELECT probe_mean(range) FROM range(4)) FROM pragma_platform()";
  const ask = (path) => ["-unsigned", "-csv", "-noheader", "-c", `LOAD '${path}'; ${QUESTION}`];

  test("answers in DuckDB for arm64", (context) => {
    needs(context, "qemu-aarch64", "arm64-shell");
    const args = ["-L", "/usr/aarch64-linux-gnu", DOWNLOADS["arm64-shell"], ...ask(build("linux_arm64"))];
    expect(mustRun("qemu-aarch64", args).trim()).toBe('linux_arm64,"Hello, you!",1.5');
  });

  test("answers in DuckDB for Windows", (context) => {
    needs(context, "wine", "windows-shell");
    const { stdout, stderr } = wine(DOWNLOADS["windows-shell"], ask(windowsPath(build("windows_amd64"))));
    expect(stdout.trim(), stderr).toBe('windows_amd64,"Hello, you!",1.5');
  });
});

describe("a fault", () => {
  const SOUND = {
    linux_amd64: "tested",
    linux_arm64: "linked",
    osx_arm64: "linked",
    windows_amd64: "linked",
    wasm_mvp: "linked",
  };
  const PLATFORMS = ["--platform", Object.keys(SOUND).join(",")];
  const ENTRY = "src/extension.c";
  let dir;
  let sound;
  beforeEach(() => {
    dir ??= generate("c");
    sound ??= git(dir, "rev-parse", "HEAD");
    git(dir, "reset", "--hard", sound);
    git(dir, "clean", "-fdx");
  });

  function change(file, edit) {
    commitAll(writeFiles(dir, { [file]: edit(readFileSync(join(dir, file), "utf8")) }));
  }

  test.for([
    ["windows_amd64", "#include <dlfcn.h>", "This platform has no `dlfcn.h`"],
    ["osx_arm64", "#ifndef _WIN32\n#include <malloc.h>\n#endif", "This platform has no `malloc.h`"],
    ["linux_arm64", '_Static_assert((char)-1 < 0, "char is signed");', undefined],
  ])("of %s alone fails that row, at the author's own line", ([platform, code, cure]) => {
    change(ENTRY, (text) => `${code}\n${text}`);
    const { status, statuses, rows, stdout } = preflight(dir, PLATFORMS);
    expect(statuses, stdout).toEqual({ ...SOUND, [platform]: "failed" });
    expect(status).toBe(1);
    expect(rows[platform].error).toMatchObject({ file: ENTRY, line: code.startsWith("#if") ? 2 : 1 });
    expect(rows[platform].error.cure).toEqual(cure && expect.stringContaining(cure));
    expect(rows[platform].exclude).toBe(`excluded_platforms: "${platform}"`);
  });

  test("in a library that wasm leaves out fails that row, and names the import", () => {
    writeFiles(dir, { "side.c": "int side_value(void) { return 1; }\n" });
    const library = "add_library(side STATIC side.c)\nset_property(TARGET side PROPERTY POSITION_INDEPENDENT_CODE ON)";
    appendFileSync(join(dir, "CMakeLists.txt"), `${library}\ntarget_link_libraries(extension PRIVATE side)\n`);
    change(ENTRY, (text) => `int side_value(void);\n${text.replace("loaded = true", "loaded = side_value()")}`);
    const { statuses, rows, stdout } = preflight(dir, PLATFORMS);
    expect(statuses, stdout).toEqual({ ...SOUND, wasm_mvp: "failed" });
    expect(rows.wasm_mvp.error.message).toContain("`side_value`");
  });

  test("in a fixture that git ignores fails this machine's row, and names the file", () => {
    const sql = "require probe\n\nquery T\nFROM read_csv('scratch/people.csv', header = true);\n----\nAda\n";
    writeFiles(dir, { "scratch/people.csv": "who\nAda\n", "test/sql/fixture.test": sql });
    change(".gitignore", (text) => `${text}/scratch/\n`);
    const { status, stdout } = duckext(["preflight", "--platform", "linux_arm64"], { cwd: join(dir, "test") });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^linux_amd64 +failed +sql\/fixture\.test:3$/m);
    expect(stdout).toMatch(/^linux_arm64 +linked$/m);
    expect(stdout).toContain("git ignores `scratch/people.csv`");
    expect(stdout).not.toContain("excluded_platforms");
    expect(preflight(dir, ["--ref", sound, "--platform", "linux_amd64"]).status).toBe(0);
  });

  test("that only the registry's runner has, or only a pinned line, is found", () => {
    const only = ["--platform", "linux_amd64"];
    const onNewest = "require probe\n\nquery T\nSELECT version() LIKE 'v2%';\n----\ntrue\n";
    writeFiles(dir, { "test/sql/newest.test": onNewest });
    change("description.yml", (text) => text.replace(/^repo:\n/m, `$&  variegata: ${sound}\n`));
    expect(preflight(dir, only).rows.linux_amd64).toMatchObject({
      status: "failed",
      attempts: [
        { duckdb: ["v2.0.0"], status: "tested" },
        { duckdb: ["v1.5.6"], status: "failed" },
      ],
    });
    change(
      "test/sql/newest.test",
      () => "require probe\n\nload __TEST_DIR__/a.db\n\nrestart\n\nstatement ok\nSELECT 1\n",
    );
    expect(preflight(dir, [...only, "--duckdb", "2.0"]).rows.linux_amd64.error).toMatchObject({ line: 5 });
  });

  test("in a header that was never added is a failure, unless the Makefile may generate it", () => {
    change(ENTRY, (text) => `#include <made.h>\n${text}`);
    writeFiles(dir, { "src/made.h": "" });
    const host = () => preflight(dir, ["--platform", "linux_amd64"]).rows.linux_amd64;
    expect(host()).toMatchObject({
      status: "failed",
      error: { cure: expect.stringContaining("`src/made.h` is not in") },
    });
    appendFileSync(join(dir, "Makefile"), "\nrelease: made\nmade:\n\ttouch src/made.h\n");
    git(dir, "commit", "--all", "--message", "Generate it");
    expect(host()).toMatchObject({ status: "not checked", reason: expect.stringContaining("Makefile's own steps") });
  });

  test("is not found in a library that only this machine has", (context) => {
    if (!existsSync("/usr/include/zlib.h")) context.skip("zlib's header is not installed");
    change("CMakeLists.txt", (text) => `${text}find_package(ZLIB REQUIRED)\n`);
    const { status, statuses, rows } = preflight(dir, ["--platform", "linux_arm64"]);
    expect(statuses).toEqual({ linux_amd64: "tested", linux_arm64: "not checked" });
    expect(rows.linux_arm64.error.message).toContain("ZLIB");
    expect(status).toBe(2);
    const excluded = "osx_arm64;windows_amd64;windows_amd64_mingw;wasm_mvp;wasm_eh;wasm_threads";
    change("description.yml", (text) => text.replace(/^extension:\n/m, `$&  excluded_platforms: ${excluded}\n`));
    expect(preflight(dir)).toMatchObject({ status: 0, ok: true, notChecked: ["the build for linux_arm64"] });
    expect(preflight(dir, ["--strict"])).toMatchObject({ status: 2, ok: false });
  });

  test("in the name of a system header fails every row, and no exclusion is advised", () => {
    change(ENTRY, (text) => `#include <stdlibb.h>\n${text}`);
    const { status, rows } = preflight(dir, PLATFORMS);
    for (const row of Object.values(rows)) {
      expect(row).toMatchObject({ status: "failed", error: { file: ENTRY, line: 1 } });
      expect(row.exclude).toBeUndefined();
    }
    expect(status).toBe(1);
  });

  test("does not pass for want of CMake", () => {
    change(ENTRY, (text) => `not C\n${text}`);
    const path = tempDir();
    symlinkSync(findProgram("git"), join(path, "git"));
    const { status, ok, rows } = preflight(dir, ["--platform", "linux_amd64"], { PATH: path });
    expect(rows.linux_amd64).toMatchObject({ status: "not checked", reason: expect.stringContaining("cmake") });
    expect([status, ok]).toEqual([2, false]);
  });

  test("in a test does not pass for want of a DuckDB to run it", () => {
    commitAll(writeFiles(dir, { "test/sql/wrong.test": "statement ok\nnot SQL\n" }));
    const [path, cache] = [tempDir(), tempDir()];
    for (const name of "git cmake make cc as ld".split(" ")) symlinkSync(findProgram(name), join(path, name));
    symlinkSync(join(TEST_ENV.DUCKEXT_CACHE_DIR, "headers"), join(cache, "headers"));
    const env = { PATH: path, DUCKEXT_CACHE_DIR: cache };
    const { status, stdout } = duckext(["preflight", "--platform", "linux_amd64"], { cwd: dir, env });
    expect(stdout).toMatch(/^linux_amd64 +linked +It was not run/m);
    expect(stdout).toMatch(/\nNot checked: .*tests on linux_amd64\.\n$/);
    expect(status).toBe(2);
  });

  test("that only a user would meet, without the Makefile's variables, fails this machine's row", () => {
    change("Makefile", (text) => `export PROBE_HOME = here\n${text}`);
    change(ENTRY, (text) => `#include <stdlib.h>\n${text.replace("loaded = true", 'loaded = getenv("PROBE_HOME")')}`);
    const { status, rows } = preflight(dir, ["--platform", "linux_amd64"]);
    expect(rows.linux_amd64).toMatchObject({
      status: "failed",
      error: { cure: expect.stringContaining("PROBE_HOME") },
    });
    expect(status).toBe(1);
  });

  test("of needing a newer glibc than DuckDB does is a warning on this machine's row", (context) => {
    if (Number.parseFloat(process.report.getReport().header.glibcVersionRuntime.slice(2)) < 36)
      context.skip("this glibc has no arc4random");
    change(
      ENTRY,
      (text) => `unsigned arc4random(void);\n${text.replace("loaded = true", "loaded = arc4random() | 1")}`,
    );
    const { rows } = preflight(dir, ["--platform", "linux_amd64"]);
    expect(rows.linux_amd64.notes).toContainEqual(expect.stringMatching(/^warning: .*2\.36/));
  });

  test("that is only a warning of `inspect` reaches its row", (context) => {
    needs(context, "x86_64-w64-mingw32-gcc");
    writeFiles(dir, { "side.c": "int side_value(void) { return 1; }\n" });
    const library = "if(WIN32)\nadd_library(side SHARED side.c)\ntarget_link_libraries(extension PRIVATE side)\nelse()";
    appendFileSync(join(dir, "CMakeLists.txt"), `${library}\ntarget_sources(extension PRIVATE side.c)\nendif()\n`);
    change(ENTRY, (text) => `int side_value(void);\n${text.replace("loaded = true", "loaded = side_value()")}`);
    const { status, rows } = preflight(dir, ["--platform", "windows_amd64_mingw"]);
    expect(rows.windows_amd64_mingw.notes).toContainEqual(expect.stringMatching(/^warning: .*libside\.dll/));
    expect(rows.linux_amd64.notes.join()).not.toContain("warning");
    expect(status).toBe(0);
  });
});

test("a second run compiles only what changed", () => {
  const dir = generate("c");
  const tally = join(tempDir(), "compiled");
  const launcher = `set_property(TARGET extension PROPERTY C_COMPILER_LAUNCHER sh -c [[echo "$*" >> ${tally} && "$@"]] sh)`;
  appendFileSync(join(dir, "CMakeLists.txt"), launcher);
  commitAll(dir);
  preflight(dir, ["--platform", "linux_arm64"]);
  rmSync(tally);
  appendFileSync(join(dir, "src/extension.c"), "int edited;\n");
  commitAll(dir);
  expect(preflight(dir, ["--platform", "linux_arm64"]).status).toBe(0);
  expect(readFileSync(tally, "utf8").match(/\w+\.c$/gm)).toEqual(["extension.c", "extension.c"]);
});

test("Ctrl-C stops the compilers, and leaves nothing", async () => {
  const dir = generate("c");
  const [temporary, marks] = [tempDir(), tempDir()];
  appendFileSync(
    join(dir, "CMakeLists.txt"),
    `execute_process(COMMAND sh -c "pwd > ${marks}/cwd; echo $$ > ${marks}/pid; exec sleep 60")`,
  );
  commitAll(dir);
  const env = { ...TEST_ENV, TMPDIR: temporary };
  const child = spawn(process.execPath, [join(ROOT, "bin", "duckext.js"), "preflight"], {
    cwd: dir,
    env,
    stdio: "ignore",
  });
  const mark = (name) => readFileSync(join(marks, name), "utf8").trim();
  await expect.poll(() => mark("pid"), { timeout: 120_000 }).toMatch(/\d/);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
  const workspace = mark("cwd").replace(/(?<=preflight\/\w+)\/.*/, "");
  expect([existsSync(workspace), existsSync(`${workspace}.lock`), readdirSync(temporary)]).toEqual([false, false, []]);
  await expect.poll(() => existsSync(`/proc/${mark("pid")}/cwd`)).toBe(false);
});

test("a missing Rust target is named, with its rustup command", (context) => {
  const triple = "aarch64-pc-windows-msvc";
  if (existsSync(mustRun("rustc", ["--print", "target-libdir", "--target", triple]).trim()))
    context.skip("it is installed");
  const { status, stderr } = duckext(["build", "--platform", "windows_arm64"], { cwd: generate("rust") });
  expect(stderr).toContain(`rustup target add ${triple}`);
  expect(status).toBe(2);
});

test("C++ is compiled for another platform, and no file is written", () => {
  const dir = generate("cpp");
  const build = () => duckext(["build", "--platform", "osx_arm64"], { cwd: dir });
  expect(build()).toMatchObject({ status: 0, stdout: "", stderr: expect.stringContaining("Compiled for osx_arm64") });
  // GCC's library takes an incomplete type here. That of macOS raises the error inside its own header.
  const path = join(dir, "src/extension.cpp");
  const line = readFileSync(path, "utf8").split("\n").length + 1;
  appendFileSync(path, "#include <deque>\nstruct Tree { std::deque<Tree> branches; } tree;\n");
  expect(build()).toMatchObject({ status: 1, stderr: expect.stringContaining(`src/extension.cpp:${line} led to`) });
});

test("a C++ project's tests see JSON only as the registry's runner gives it", () => {
  const dir = generate("cpp");
  const hostRow = (heading) => {
    commitAll(
      writeFiles(dir, { "test/sql/json.test": `${heading}\n\nquery T\nSELECT json_type('[]');\n----\nARRAY\n` }),
    );
    return preflight(dir, ["--platform", "linux_amd64"], { EXT_RELEASE_FLAGS: "-DCMAKE_CXX_FLAGS_RELEASE=-O0" }).rows
      .linux_amd64;
  };
  expect(hostRow("require probe")).toMatchObject({ status: "failed", error: { file: "test/sql/json.test" } });
  expect(hostRow("require probe\n\nrequire json")).toMatchObject({
    status: "tested",
    notes: expect.arrayContaining([expect.stringMatching(/^warning: test\/sql\/json\.test: the registry skips/)]),
  });
});

test("the precompiled header hides no missing #include, and a break of 2.0 gets its cure", () => {
  const dir = generate("cpp");
  const build = () => duckext(["build", "--debug"], { cwd: dir });
  expect(build()).toMatchObject({ status: 0, stderr: expect.stringContaining("cmake_pch") });
  const edit = (text) => writeFiles(dir, { "src/scalar_greet.cpp": text });
  edit("duckdb::Value forgotten;\n");
  expect(build()).toMatchObject({ status: 1, stderr: expect.stringContaining("scalar_greet.cpp:1") });
  edit('#include "extension.hpp"\nauto Size(duckdb::Vector &list) { return duckdb::ListVector::GetListSize(list); }\n');
  expect(build().stderr).toMatch(/^\s*src\/scalar_greet\.cpp:2: .*duckdb\/common\/vector\//ms);
});

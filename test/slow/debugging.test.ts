import { spawn } from "node:child_process";
import { once as emitted } from "node:events";
import { appendFileSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { findProgram } from "../../src/support/process.js";
import { C_TOOLS, expectRun, generate, greets } from "../support/faulty-project.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { needsLinux } from "../support/native-projects.js";
import { duckext, mustRun, run, TEST_ENV } from "../support/run.js";
import { needs } from "../support/tools.js";

const [FROM_PYTHON, FROM_NPM] = RELEASE_LINES.map((line) => line.duckdb);
const SOURCE = "src/scalar_greet.c";
const MANUAL = readFileSync(join(ROOT, "docs", "debugging.md"), "utf8");

/** Each is one line of C, which runs for the name that starts with its letter. */
const FAULTS = {
  segv: "*(volatile int *)8 = 1;",
  free: "char *gone = malloc(9); free(gone); name = gone;",
  overflow: "volatile int most = 2147483647; most += (int)name_size;",
  malloc: "static void *volatile lost; lost = malloc(77); lost = NULL; (void)lost;",
  handle: "duckdb_create_logical_type(DUCKDB_TYPE_DATE);",
};

/** A C project with those faults, and a test file for each that is named. */
function faulty(context, names, ...tools) {
  needsLinux(context);
  needs(context, ...C_TOOLS, ...tools);
  const dir = generate("c", "scalar");
  const lines = Object.entries(FAULTS).map(([name, code]) => `if (name[0] == '${name[0]}') { ${code} }\n`);
  const text = readFileSync(join(dir, SOURCE), "utf8").replace("const size_t size =", `${lines.join("")}$&`);
  const files = names.map((name) => [`test/bugs/${name}.test`, greets(name)]);
  writeFiles(dir, { [SOURCE]: text, ...Object.fromEntries(files) });
  const at = (name) => `at ${SOURCE}:${text.split("\n").findIndex((line) => line.includes(FAULTS[name])) + 1} in greet`;
  return { cwd: dir, at };
}

/** A PATH with all of gdb's folder but these programs. */
function pathWithout(...hidden) {
  const [dir, from] = [tempDir(), join(findProgram("gdb"), "..")];
  for (const name of readdirSync(from)) if (!hidden.includes(name)) symlinkSync(join(from, name), join(dir, name));
  return dir;
}

describe("a crash", () => {
  test.for([
    ["gdb", []],
    ["lldb", ["gdb"]],
  ])("is traced by %s on both engines, though the build strips", ([name, hidden], context) => {
    const { cwd, at } = faulty(context, ["segv"], "gdb", name);
    const strips = [
      'set(CMAKE_C_FLAGS_RELEASE "-O2 -s")',
      "target_link_options(extension PRIVATE $<$<CONFIG:Release>:-s>)",
    ];
    appendFileSync(join(cwd, "CMakeLists.txt"), `${strips.join("\n")}\n`);
    const env = { PATH: pathWithout(...hidden) };
    const result = duckext(["test", "test/bugs", "--duckdb", `${FROM_PYTHON},${FROM_NPM}`], { cwd, env });
    expectRun(result, 1, `segv.test:3 on DuckDB ${FROM_PYTHON}, ${FROM_NPM}\n`, `  ${at("segv")}\n`, FAULTS.segv);
    expect(result.stderr).toContain(`under ${name}`);
  });

  test("says how to get its line where there is no debugger", (context) => {
    const { cwd } = faulty(context, ["segv"], "gdb");
    const result = duckext(["test", "test/bugs"], { cwd, env: { PATH: pathWithout("gdb", "lldb") } });
    expectRun(result, 1, "DuckDB crashed (SIGSEGV)", "install gdb or lldb");
  });

  const RUST = `
    use std::ffi::{c_char, c_void};
    #[no_mangle]
    pub unsafe extern "C" fn probe_init_c_api(info: *mut c_void, set_error: &extern "C" fn(*mut c_void, *const c_char)) -> bool {
        match std::env::var("FAULT").unwrap().as_str() {
            "segv" => std::ptr::write_volatile(8 as *mut u8, 1),
            "abort" => panic!("no ducks"),
            _ => drop(std::panic::catch_unwind(|| panic!("no geese"))),
        }
        set_error(info, b"panicked: no geese\\0".as_ptr().cast());
        false
    }`;
  const CARGO = `[package]\nname = "probe"\nversion = "0.1.0"\nedition = "2021"
    [lib]\ncrate-type = ["cdylib"]\n[profile.release]\nstrip = true\n`;

  test("in Rust shows its line, as does a panic that is caught or not", (context) => {
    needsLinux(context);
    needs(context, "cargo", "python", "gdb");
    const cwd = tempDir({ "Cargo.toml": CARGO, "src/lib.rs": RUST, "test/a.test": greets("you") });
    for (const [FAULT, line] of Object.entries({ segv: 6, abort: 7, caught: 8 })) {
      const result = duckext(["test", "test", "--format", "json"], { cwd, env: { FAULT } });
      const [{ failure }] = JSON.parse(result.stdout).releases[0].files;
      expect(failure.frames?.[0], result.stdout).toMatchObject({ file: "src/lib.rs", line });
    }
  });
});

describe("--sanitize", () => {
  test.for([
    ["gcc", FROM_PYTHON],
    ["clang", FROM_NPM],
  ])("with %s on %s finds each fault at its line", ([CC, release], context) => {
    const { cwd, at } = faulty(context, Object.keys(FAULTS), CC);
    // The leaks come last, as a crash takes those before it along.
    const args = [
      "test",
      ...Object.keys(FAULTS).map((name) => `test/bugs/${name}.test`),
      "--sanitize",
      "--duckdb",
      release,
    ];
    const result = duckext(args, { cwd, env: { CC, COLUMNS: "200" } });
    expectRun(result, 1, "DuckDB crashed (SIGSEGV)", "heap-use-after-free", "signed integer overflow");
    expectRun(result, 1, at("segv"), `It was freed ${at("free")}`, at("overflow"));
    const report = result.stdout.replace(/\s+/g, " ");
    expect(report).toContain(`${at("malloc")} is never freed: 77 bytes in 1 block`);
    expect(report).toContain(`${at("handle")} is never freed`);
    expect(report.match(/never freed/g)).toHaveLength(2);
  });

  test("is quiet on a new project with every starter", (context) => {
    needsLinux(context);
    needs(context, ...C_TOOLS);
    const cwd = generate("c", "scalar,table,aggregate,cast,macro");
    const result = duckext(["test", "test", "--sanitize", "--format", "json"], { cwd });
    expectRun(result, 0);
    expect(JSON.parse(result.stdout).releases[0].checks).toMatchObject([{ name: "leaks", status: "passed" }]);
  });

  test("is refused for Rust", () => {
    const result = duckext(["test", "--sanitize"], { cwd: generate("rust", "scalar") });
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining("is for C and C++")]);
  });

  test.for(["gcc", "clang"])("is needless where %s has put one into the debug build", (CC, context) => {
    const { cwd, at } = faulty(context, ["free"], CC);
    const options = ["compile", "link"].map((kind) => `target_${kind}_options(extension PRIVATE -fsanitize=address)\n`);
    appendFileSync(join(cwd, "CMakeLists.txt"), options.join(""));
    const result = duckext(["test", "test", "--debug"], { cwd, env: { CC } });
    expectRun(result, 1, "heap-use-after-free", at("free"));
    expect(result.stdout).toMatch(new RegExp(`^${FROM_PYTHON} +python +2 +1 `, "m"));
  });
});

describe("the manual's recipe", () => {
  test.for([
    ["gdb", "-batch -ex detach"],
    ["lldb", "--batch -o detach"],
  ])("for %s stops in the function", async ([name, thenLeave], context) => {
    const { cwd } = faulty(context, [], name);
    const args = /^\$ duckext (.*--wait-for-debugger)$/m.exec(MANUAL)[1].split(" ");
    const child = spawn(process.execPath, [join(ROOT, "bin", "duckext.js"), ...args], { cwd, env: TEST_ENV });
    context.onTestFinished(() => child.kill("SIGINT"));
    const exited = emitted(child, "exit");
    let [prompt, session] = ["", ""];
    child.stderr.on("data", (text) => (prompt += text));
    const patience = { timeout: 300_000 };
    const pid = await vi.waitUntil(() => /process (\d+)/.exec(prompt)?.[1], patience);

    const command = new RegExp(`^${name} -p 4242.*`, "m").exec(MANUAL)[0].replace("4242", pid);
    const watcher = spawn("sh", ["-c", `${command} ${thenLeave}`], { stdio: ["ignore", "pipe", "ignore"] });
    const left = emitted(watcher, "close");
    watcher.stdout.on("data", (text) => (session += text));
    await vi.waitUntil(() => /breakpoint 1/i.test(session), patience);
    child.stdin.write("\n");
    await left;
    expect(session).toMatch(/greet ?\(info=.* at .*scalar_greet\.c:\d+/);
    expect(await exited).toEqual([0, null]);
  });

  test("for coverage counts the lines that ran", (context) => {
    const { cwd } = faulty(context, [], "gcov");
    const recipe = /```sh\n(CFLAGS=--coverage.*?)```/s.exec(MANUAL)[1];
    const script = `duckext() { "$NODE" "$DUCKEXT" "$@"; }\n${recipe}`;
    const env = { NODE: process.execPath, DUCKEXT: join(ROOT, "bin", "duckext.js") };
    const output = mustRun("sh", ["-ec", script], { cwd, env });
    expect(output).toMatch(/File 'src\/scalar_greet.c'\nLines executed:[89]\d\.\d+%/);
  });

  test.for([
    ["c", [SOURCE, "src/extension.h"]],
    ["cpp", ["src/extension.cpp"]],
  ])("for an editor leaves clangd no error in a %s project", ([template, files], context) => {
    needsLinux(context);
    needs(context, ...C_TOOLS, "clangd");
    const cwd = generate(template, "scalar");
    // The commands are written whether or not the code compiles, and this spares the time.
    duckext(["build"], { cwd, env: { EXT_FLAGS: "-DCMAKE_CXX_COMPILER_LAUNCHER=false" } });
    for (const file of files) {
      const { stderr } = run("clangd", [`--check=${file}`, "--check-lines=1"], { cwd });
      expect(stderr).toContain("All checks completed, 0 errors");
    }
  });
});

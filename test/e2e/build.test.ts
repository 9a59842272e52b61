import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, statSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { readFooter } from "../../src/binary/footer.js";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { createDuckdbExt, duckext } from "../support/run.js";
import { needs, queryDuckdb, venvTool } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const OUTPUT = join("build", "release", "probe.duckdb_extension");

const build = (cwd, args = [], env = {}) => duckext(["build", ...args], { cwd, env });
const footerOf = (dir) => readFooter(readFileSync(join(dir, OUTPUT)));

function mustBuild(cwd, args, env) {
  const result = build(cwd, args, env);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

function expectFailure(result, status, ...texts) {
  for (const text of texts) expect(result.stderr).toContain(text);
  expect(result).toMatchObject({ status, stdout: "" });
}

function ask(release, file, sql) {
  const [load, answer] = queryDuckdb(release, [`LOAD '${file.replaceAll("'", "''")}'`, sql]);
  return load.error ?? answer.error ?? answer.rows[0][0];
}

function generate(template, folder = "probe") {
  const dir = join(tempDir(), folder);
  const flags = "--name probe --ext-version 0.4.2 --maintainer example --github example/probe --yes --no-git";
  expect(createDuckdbExt([dir, "--template", template, ...flags.split(" ")]).status).toBe(0);
  return dir;
}

function replaceIn(dir, file, from, to) {
  writeFiles(dir, { [file]: readFileSync(join(dir, file), "utf8").replace(from, to) });
}

/** A PATH that holds these programs and no other. */
function pathWith(...programs) {
  const dir = tempDir();
  for (const program of programs) {
    const places = process.env.PATH.split(delimiter).map((folder) => join(folder, program));
    symlinkSync(places.find(existsSync), join(dir, program));
  }
  return { PATH: dir };
}

const capiMakefile = (language, extra = "") => `EXTENSION_NAME=probe
TARGET_DUCKDB_VERSION=v1.2.0
${extra}
include extension-ci-tools/makefiles/c_api_extensions/base.Makefile
include extension-ci-tools/makefiles/c_api_extensions/${language}.Makefile
release: build_extension_with_metadata_release
`;

const smallC = (files) =>
  tempDir({
    Makefile: capiMakefile("c_cpp"),
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.15)\nproject(p C)\nadd_library(probe SHARED probe.c)\n",
    "probe.c": "_Bool probe_init_c_api(void) { return 1; }\n",
    ...files,
  });

describe("C", () => {
  test("a new project builds, loads in every release, and follows its edits", (context) => {
    needs(context, "cmake", "cc", "cargo", "python", ...RELEASES);
    const dir = generate("c", "it's my prøbe");
    const file = join(dir, OUTPUT);
    expect(mustBuild(dir).stdout).toBe(`${OUTPUT}\n`);
    expect(footerOf(dir)).toMatchObject({ abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "0.4.2" });
    for (const release of RELEASES) expect(ask(release, file, "SELECT probe_greet('you')")).toBe("Hello, you!");

    const { ino } = statSync(file);
    expect(mustBuild(dir).stderr).toBe("");
    expect(statSync(file).ino).toBe(ino);

    replaceIn(dir, "src/scalar_greet.c", /"Hello, /, '"Howdy, ');
    mustBuild(dir);
    expect(ask(RELEASES[0], file, "SELECT probe_greet('you')")).toBe("Howdy, you!");

    const lastGood = readFileSync(file);
    appendFileSync(join(dir, "src/scalar_greet.c"), "not C;\n");
    expectFailure(build(dir), 1, "scalar_greet.c", "The extension did not compile.");
    expect(readFileSync(file).equals(lastGood)).toBe(true);
  });

  test("it needs no Python and no git, and survives a move of the folder", (context) => {
    needs(context, "cmake", "cc", "make");
    const env = pathWith("cmake", "make", "cc", "as", "ld");
    const dir = smallC();
    mustBuild(dir, [], env);
    const moved = join(tempDir(), "moved");
    renameSync(dir, moved);
    rmSync(join(moved, OUTPUT));
    mustBuild(moved, [], env);
    expect(footerOf(moved).extensionVersion).toBe("dev");
  });

  test("the headers come from pip when cargo cannot get them, and from the project when neither can", (context) => {
    needs(context, "cmake", "cc", "python");
    const dir = smallC({ "own/duckdb_extension.h": "" });
    replaceIn(dir, "probe.c", /^/, '#include "duckdb_extension.h"\n');
    appendFileSync(join(dir, "CMakeLists.txt"), "include_directories(${DUCKDB_HEADERS_DIR} own)\n");
    const env = { DUCKEXT_CACHE_DIR: tempDir(), CARGO_HOME: tempDir(), CARGO_NET_OFFLINE: "true" };
    const withoutPython = mustBuild(dir, [], { ...env, DUCKEXT_PYTHON: join(dir, "absent") });
    expect(withoutPython.stderr).toMatch(/Leaving the headers to the project.*Python is not installed/);

    appendFileSync(join(dir, "probe.c"), "duckdb_connection only_in_the_real_header;\n");
    mustBuild(dir, [], { ...env, DUCKEXT_PYTHON: venvTool("python") });
    expect(mustBuild(dir, [], env).stderr).toBe("");
  });

  test("--debug and the Makefile's flags reach the compiler", (context) => {
    needs(context, "cmake", "cc");
    const dir = smallC({
      Makefile: capiMakefile(
        "c_cpp",
        "CMAKE_EXTRA_BUILD_FLAGS = -DCMAKE_C_FLAGS='-DFIRST -I$(CURDIR)/more'\nEXTRA_CMAKE_FLAGS = $(shell touch ran)",
      ),
      "more/more.h": "#define SECOND\n",
      "probe.c":
        "#include <more.h>\n#if defined FIRST && defined SECOND && !defined NDEBUG\n_Bool probe_init_c_api() { return 1; }\n#endif\n",
    });
    const { stdout, stderr } = mustBuild(dir, ["--debug"]);
    expect(stdout).toBe(`${OUTPUT.replace("release", "debug")}\n`);
    expect(stderr).toContain("Leaving out EXTRA_CMAKE_FLAGS");
    expect(existsSync(join(dir, "ran"))).toBe(false);
    expect(build(dir)).toMatchObject({ status: 1, stderr: expect.stringContaining("binary/missing-entry") });
  });

  test("a fault in the CMake files is the project's", (context) => {
    needs(context, "cmake", "cc");
    const dir = smallC();
    replaceIn(dir, "CMakeLists.txt", "(probe ", "(other ");
    expectFailure(build(dir), 1, "no shared library named probe");
    expectFailure(build(smallC({ "CMakeLists.txt": "oops(" })), 1, "could not configure", "CMakeLists.txt:1");
  });
});

describe("Rust", () => {
  const workspace = (library = "") =>
    tempDir({
      Makefile: capiMakefile("rust", "USE_UNSTABLE_C_API=1").replace("v1.2.0", "v1.5.6"),
      "Cargo.toml": '[workspace]\nmembers = ["crates/probe"]\nresolver = "2"\n',
      "crates/probe/Cargo.toml": `[package]\nname = "probe"\nversion = "0.1.0"\nedition = "2021"\n[lib]\n${library}`,
      "crates/probe/src/lib.rs": `#[export_name = concat!(env!("DUCKDB_EXTENSION_NAME"), "_init_c_api")]
        pub extern "C" fn init() -> bool { true }`,
    });

  test("the library is found wherever cargo puts it, and stamped as the Makefile says", (context) => {
    needs(context, "cargo", "python", "v1.5.6");
    const dir = workspace('crate-type = ["cdylib"]');
    const env = { CARGO_TARGET_DIR: tempDir() };
    mustBuild(dir, [], env);
    expect(footerOf(dir)).toMatchObject({ abiType: "C_STRUCT_UNSTABLE", duckdbVersion: "v1.5.6" });
    expect(
      ask("v1.5.6", join(dir, OUTPUT), "SELECT loaded FROM duckdb_extensions() WHERE extension_name = 'probe'"),
    ).toBe(true);
    expect(mustBuild(dir, ["--debug"], env).stderr).toContain("unoptimized");
    expect(build(dir, ["--duckdb", "2.0.0"], env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("DuckDB v2.0.0 refuses the file"),
    });
  });

  test("a wrong crate type and a compiler error are explained", (context) => {
    needs(context, "cargo");
    const dir = workspace();
    expectFailure(build(dir), 1, 'crate-type = ["cdylib"]');
    appendFileSync(join(dir, "crates/probe/src/lib.rs"), "\nnot Rust");
    expectFailure(build(dir), 1, "src/lib.rs:3", "cargo could not build");
  });

  test("a package with no Makefile is stamped for the stable C API, with its own version", (context) => {
    needs(context, "cargo");
    const dir = workspace('crate-type = ["cdylib"]');
    rmSync(join(dir, "Makefile"));
    expect(mustBuild(dir).stderr).toContain("Assuming the stable C API");
    expect(footerOf(dir)).toMatchObject({ abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "0.1.0" });
  });

  test("a missing cargo is named", () => {
    expectFailure(build(workspace(), [], pathWith()), 2, "needs cargo", "rustup");
  });
});

describe("C++", () => {
  const classic = (cmakeLists) =>
    tempDir({
      Makefile: `PROJ_DIR := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
EXT_NAME=probe
EXT_CONFIG=\${PROJ_DIR}extension_config.cmake
include extension-ci-tools/makefiles/duckdb_extension.Makefile\n`,
      "extension_config.cmake": `duckdb_extension_load(json)
        duckdb_extension_load(probe SOURCE_DIR \${CMAKE_CURRENT_LIST_DIR})`,
      "CMakeLists.txt": cmakeLists,
      "probe.cpp": `#include "duckdb/main/extension/extension_loader.hpp"
        using namespace duckdb;
        static void Answer(DataChunk &, ExpressionState &, Vector &out) { out.Reference(Value::INTEGER(42)); }
        #ifdef DUCKDB_BUILD_LOADABLE_EXTENSION
        extern "C" {
        DUCKDB_CPP_EXTENSION_ENTRY(probe, loader) {
          loader.RegisterFunction(ScalarFunction("answer", {}, LogicalType::INTEGER, Answer));
        }
        }
        #endif`,
    });

  test("a new project is compiled alone, and loads in the newest release", (context) => {
    needs(context, "cmake", "c++", "cargo", "python", RELEASES[0]);
    const dir = generate("cpp", "my probe");
    expect(mustBuild(dir).stderr).not.toContain("Running `make");
    expect(footerOf(dir)).toMatchObject({ abiType: "CPP", duckdbVersion: RELEASES[0] });
    expect(ask(RELEASES[0], join(dir, OUTPUT), "SELECT probe_greet('you')")).toBe("Hello, you!");
  });

  test("a project in the style of DuckDB 1.x is compiled for the release that --duckdb names", (context) => {
    needs(context, "cmake", "c++", "cargo", "python", "v1.5.6");
    const dir = classic(`build_static_extension(probe probe.cpp)
      build_loadable_extension(probe " " probe.cpp)
      file(WRITE \${CMAKE_CURRENT_SOURCE_DIR}/platform \${OS_NAME}_\${OS_ARCH})
      install(TARGETS probe_extension EXPORT "\${DUCKDB_EXPORT_SET}" ARCHIVE DESTINATION "\${INSTALL_LIB_DIR}")`);
    mustBuild(dir, ["--duckdb", "1.5.6"]);
    expect(ask("v1.5.6", join(dir, OUTPUT), "SELECT answer()")).toBe(42);
    expect(readFileSync(join(dir, "platform"), "utf8")).toBe(footerOf(dir).platform);
  });

  test("a project that needs more of DuckDB's build goes to make, which says why", (context) => {
    needs(context, "cmake", "c++", "cargo", "make");
    const result = build(classic("add_library_unity(probe_parts OBJECT probe.cpp)"), ["--duckdb", "1.5.6"]);
    expectFailure(result, 2, "Running `make release`, because", "add_library_unity", "git submodule update --init");
  });
});

describe("a project that builds with neither cargo nor CMake", () => {
  const byHand = (recipe) =>
    smallC({
      "extension-ci-tools/makefiles/c_api_extensions/base.Makefile": ".PHONY: configure release\n",
      Makefile: `EXTENSION_NAME=probe
include extension-ci-tools/makefiles/c_api_extensions/base.Makefile
configure:\n\tmkdir -p build/release/extension/probe
release:\n\t${recipe}\n`,
    });

  test("is built by its own Makefile", (context) => {
    needs(context, "make", "cc");
    const stamp = '"$$NODE" "$$DUCKEXT" package libprobe.so build/release/extension/probe/probe.duckdb_extension';
    const dir = byHand(`cc -shared probe.c -o libprobe.so && ${stamp} --extension-version by-make`);
    const { stderr } = mustBuild(dir, [], { NODE: process.execPath, DUCKEXT: join(ROOT, "bin", "duckext.js") });
    expect(stderr).toContain("Running `make configure release`, because");
    expect(footerOf(dir).extensionVersion).toBe("by-make");
  });

  test("fails when make does, or when it writes nothing", (context) => {
    needs(context, "make");
    expectFailure(build(byHand("false")), 1, "`make configure release` failed.");
    expectFailure(build(byHand("true")), 1, "did not write");
  });
});

test.for([
  [[], "needs cmake"],
  [["cmake"], "needs make"],
  [["cmake", "make"], "needs a C and C++ compiler"],
])("with only %j on the PATH, the build %s", ([programs, message], context) => {
  needs(context, ...programs);
  expectFailure(build(smallC(), [], pathWith(...programs)), 2, message, "help: ");
});

test("a folder with no project, and a name that is a path, are refused", () => {
  expectFailure(build(tempDir()), 2, "help: ");
  expectFailure(build(tempDir(), ["absent"]), 2, "absent");
  const dir = smallC({ Makefile: capiMakefile("c_cpp").replace("=probe", "=../../escape") });
  expectFailure(build(dir), 2, "../../escape");
  expect(existsSync(join(dir, "build"))).toBe(false);
});

import { execFile } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { readFooter } from "../../src/binary/footer.js";
import { buildProject } from "../../src/compile/build.js";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { summarizeProject } from "../../src/project/summary.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { commitAll, createDuckdbExt, duckext, TEST_ENV } from "../support/run.js";
import { needs, queryDuckdb, venvTool } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const LAUNCHER = join(ROOT, "bin", "duckext.js");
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

  test("PROJ_DIR and build_directory may name a subfolder", (context) => {
    needs(context, "cmake", "cc");
    const read = (dir, file) => readFileSync(join(dir, file), "utf8");
    const flat = smallC();
    const sources = (folder) => ({
      [`${folder}/CMakeLists.txt`]: read(flat, "CMakeLists.txt"),
      [`${folder}/probe.c`]: read(flat, "probe.c"),
    });
    mustBuild(tempDir({ Makefile: capiMakefile("c_cpp", "PROJ_DIR := $(CURDIR)/plugin/"), ...sources("plugin") }));
    const nested = tempDir({
      "description.yml": "extension:\n  name: probe\nrepo:\n  build_directory: ext\n",
      "ext/Makefile": capiMakefile("c_cpp"),
      ...sources("ext"),
    });
    expect(mustBuild(nested).stdout).toBe(`${join("ext", OUTPUT)}\n`);
  });

  test("builds at once take turns, and one that was killed leaves no damage", async (context) => {
    needs(context, "cmake", "cc");
    const dir = smallC();
    const start = () => promisify(execFile)(process.execPath, [LAUNCHER, "build"], { cwd: dir, env: TEST_ENV });
    const said = (await Promise.all([start(), start(), start()])).map(({ stderr }) => stderr).join("");
    expect(said.match(/Configuring with CMake/g)).toHaveLength(1);

    // As a build that is killed leaves them: a stale lock, no record, and half an object file.
    const folder = join(dir, "build", "duckext", "release");
    mkdirSync(`${folder}.lock`);
    utimesSync(`${folder}.lock`, 0, 0);
    rmSync(join(folder, "cmake", "duckext-arguments.json"));
    writeFiles(folder, { "cmake/CMakeFiles/probe.dir/probe.c.o": "half" });
    mustBuild(dir);
  });

  test("damaged headers in the cache are fetched again", (context) => {
    needs(context, "cmake", "cc", "cargo");
    const dir = smallC();
    replaceIn(dir, "probe.c", /^/, '#include "duckdb_extension.h"\n');
    appendFileSync(join(dir, "CMakeLists.txt"), "include_directories(${DUCKDB_HEADERS_DIR})\n");
    const env = { DUCKEXT_CACHE_DIR: tempDir() };
    mustBuild(dir, [], env);
    replaceIn(env.DUCKEXT_CACHE_DIR, "headers/v1.2.0/src/include/duckdb.h", /typedef/, "damaged");
    expect(mustBuild(dir, [], env).stderr).toContain("is damaged");
  });

  test("a missing vcpkg dependency is named, with the variable that would supply it", (context) => {
    needs(context, "cmake", "cc");
    const dir = smallC({ "vcpkg.json": '{ "dependencies": [{ "name": "quill-ink" }] }' });
    appendFileSync(join(dir, "CMakeLists.txt"), "find_package(QuillInk CONFIG REQUIRED)\n");
    const result = build(dir, [], { VCPKG_TOOLCHAIN_PATH: undefined });
    expectFailure(result, 1, "vcpkg.json lists quill-ink", "DUCKEXT_VCPKG", "VCPKG_TOOLCHAIN_PATH");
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

  test("a warm build asks for the Makefile's new target", (context) => {
    needs(context, "cargo");
    const dir = workspace('crate-type = ["cdylib"]\n[dependencies]\nstamp = { path = "../macros" }');
    writeFiles(dir, {
      "crates/macros/Cargo.toml":
        '[package]\nname = "stamp"\nversion = "0.1.0"\nedition = "2021"\n[lib]\nproc-macro = true',
      // As the duckdb crate's macro does, it reads the variable without telling cargo.
      "crates/macros/src/lib.rs": `#[proc_macro] pub fn wanted(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
        format!("c\\"wants {}\\"", std::env::var("DUCKDB_EXTENSION_MIN_DUCKDB_VERSION").unwrap()).parse().unwrap() }`,
    });
    const wanted = '\n#[no_mangle] pub extern "C" fn wanted() -> *const std::ffi::c_char { stamp::wanted!().as_ptr() }';
    appendFileSync(join(dir, "crates/probe/src/lib.rs"), wanted);
    mustBuild(dir);
    expect(mustBuild(dir).stderr).not.toContain("Compiling");
    replaceIn(dir, "Makefile", "v1.5.6", "v1.4.5");
    mustBuild(dir);
    expect(readFileSync(join(dir, OUTPUT), "latin1").match(/wants v[\d.]+/g)).toEqual(["wants v1.4.5"]);
  });

  test("a dependency with the crate's own library name is not packaged in its place", (context) => {
    needs(context, "cargo", "git");
    const other = tempDir({
      "Cargo.toml":
        '[package]\nname = "probe"\nversion = "9.0.0"\nedition = "2021"\n[lib]\ncrate-type = ["cdylib", "rlib"]',
      "src/lib.rs": "",
    });
    commitAll(other);
    const dependency = `other = { package = "probe", git = "${pathToFileURL(other)}" }`;
    const dir = workspace(`crate-type = ["cdylib"]\n[dependencies]\n${dependency}`);
    const env = { CARGO_HOME: tempDir() };
    mustBuild(dir, [], env);
    replaceIn(dir, "Makefile", "v1.5.6", "v1.4.5");
    mustBuild(dir, [], env);
  });

  test("a quick build is unoptimised, keeps the release profile's behaviour, and leaves the release alone", async (context) => {
    needs(context, "cargo");
    const dir = workspace('crate-type = ["cdylib"]');
    appendFileSync(
      join(dir, "crates/probe/src/lib.rs"),
      '\n#[cfg(debug_assertions)] compile_error!("not as shipped");',
    );
    let printed = "";
    const path = await buildProject({
      project: summarizeProject(dir),
      quick: true,
      output: (text) => (printed += text),
    });
    expect(printed).toContain("unoptimized");
    expect([existsSync(path), existsSync(join(dir, OUTPUT))]).toEqual([true, false]);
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
  const INSTALL =
    'install(TARGETS probe_extension EXPORT "${DUCKDB_EXPORT_SET}" ARCHIVE DESTINATION "${INSTALL_LIB_DIR}")';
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
      ${INSTALL}`);
    mustBuild(dir, ["--duckdb", "1.5.6"]);
    expect(ask("v1.5.6", join(dir, OUTPUT), "SELECT answer()")).toBe(42);
    expect(readFileSync(join(dir, "platform"), "utf8")).toBe(footerOf(dir).platform);
  });

  test("a library that the extension links to must be in DuckDB's export set", (context) => {
    needs(context, "cmake", "c++", "cargo");
    const dir = classic(`build_static_extension(probe probe.cpp)
      add_library(side STATIC probe.cpp)
      target_link_libraries(probe_extension side)
      ${INSTALL}`);
    expectFailure(build(dir, ["--duckdb", "1.5.6"]), 1, "not in any export set", "Add that target to install(");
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
    const { stderr } = mustBuild(dir, [], { NODE: process.execPath, DUCKEXT: LAUNCHER });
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

test("CMake's search for nmake is explained as a missing compiler", () => {
  const said = "CMake Error at CMakeLists.txt:2 (project):\n  Running\n\n   'nmake' '-?'\n\n  failed with:\n";
  const bin = tempDir({ cmake: `#!${process.execPath}\nconsole.error(${JSON.stringify(said)}); process.exit(1);` });
  chmodSync(join(bin, "cmake"), 0o755);
  const result = build(smallC(), [], { PATH: bin });
  expectFailure(result, 2, "needs a C and C++ compiler");
  expect(result.stderr).not.toContain("nmake");
});

test("a folder with no project, and a name that is a path, are refused", () => {
  expectFailure(build(tempDir()), 2, "help: ");
  expectFailure(build(tempDir(), ["absent"]), 2, "absent");
  const dir = smallC({ Makefile: capiMakefile("c_cpp").replace("=probe", "=../../escape") });
  expectFailure(build(dir), 2, "../../escape");
  expect(existsSync(join(dir, "build"))).toBe(false);
});

// How C++ is linked on a Mac and on Windows, as far as Linux can show it with the real libraries of each.
import { copyFileSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { machO } from "../../src/binary/containers/mach-o.js";
import { readExtension } from "../../src/binary/extension.js";
import { writeExportList } from "../../src/compile/cpp/duckdb-library.js";
import { existsOnlyOnLinux, isOfCppLibrary } from "../../src/compile/cpp/symbols.js";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { smallCpp } from "../support/cpp-projects.js";
import { expectRun, generate } from "../support/faulty-project.js";
import { ROOT, tempDir, writeFiles } from "../support/files.js";
import { needsLinux } from "../support/native-projects.js";
import { duckext, mustRun } from "../support/run.js";
import { DOWNLOADS, needs } from "../support/tools.js";
import { WINDOWS_RELEASE, windowsDuckext } from "../support/wine.js";

const LOADS = { "test/sql/probe.test": "require probe\n\nstatement ok\nSELECT 1\n" };

beforeEach((context) => {
  needsLinux(context);
  needs(context, "large-downloads", "cmake", "c++", "cargo", "python");
});

/** With the wheel's module as its DuckDB, a build for macOS is configured as it is on a Mac. */
const buildAsOnMac = (cwd) =>
  duckext(["build", "--platform=osx_arm64"], {
    cwd,
    env: { EXT_FLAGS: `-DDUCKEXT_LIBRARY='${DOWNLOADS["macos-wheel"]}'` },
  });

test("the macOS wheel exports every symbol that the template with all starters leaves undefined", (context) => {
  needs(context, "macos-wheel");
  const cwd = generate("cpp", "scalar,table,aggregate,cast,macro,collation");
  const { status, stderr } = buildAsOnMac(cwd);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("it links");
  const built = join(cwd, "build", "duckext", "osx_arm64-release", NEWEST_LINE.duckdb, "libprobe.dylib");
  const { unbound, exports, needs: libraries } = machO.read(readFileSync(built));
  const supplied = new Set(machO.read(readFileSync(DOWNLOADS["macos-wheel"])).exports);
  const ofDuckdb = unbound.filter((symbol) => !isOfCppLibrary(symbol));
  expect(ofDuckdb.length).toBeGreaterThan(50);
  expect(ofDuckdb.filter((symbol) => !supplied.has(symbol))).toEqual([]);
  expect([exports.includes("probe_duckdb_cpp_init"), libraries]).toEqual([true, ["/usr/lib/libSystem.B.dylib"]]);
  expect([...supplied].filter(existsOnlyOnLinux)).toEqual([]);
});

test("a symbol that the macOS wheel lacks is named at the link", (context) => {
  needs(context, "macos-wheel");
  const work =
    "namespace duckdb { struct Value { static int IsNull(float); }; }\nint Work() { return duckdb::Value::IsNull(1); }";
  expect(buildAsOnMac(smallCpp({ "work.cpp": work })).stderr).toContain("does not export `duckdb::Value::IsNull");
});

test.for(["v2.0.0", "v1.5.6"])("a file that leaves DuckDB's symbols undefined is tested on %s", (release) => {
  const cwd = smallCpp(LOADS);
  mustRun("c++", ["-shared", "-fPIC", "entry.cpp", "work.cpp", "-o", "probe.so"], { cwd });
  const file = "probe.duckdb_extension";
  expectRun(duckext(["package", "probe.so", file, "--duckdb-version", release], { cwd }), 0);
  expect(readExtension(join(cwd, file)).library.unbound).toContain("_ZN6duckdb6DuckDB14LibraryVersionEv");
  expectRun(duckext(["test", "--extension", file], { cwd }), 0, `Passed on DuckDB ${release}`);
});

test("with Microsoft's conventions, C++ is linked to npm's duckdb.dll, and loads under wine", (context) => {
  needs(context, "clang", "lld-link", "x86_64-w64-mingw32-gcc", "wine", "windows-node", "windows-engine");
  const [cwd, tools, build] = [smallCpp(LOADS), tempDir(), tempDir()];
  const dll = join(DOWNLOADS["windows-engine"], "@duckdb", "node-bindings-win32-x64", "duckdb.dll");
  // Microsoft's compiler and libraries cannot be installed, so clang and MinGW's import libraries stand in.
  symlinkSync(mustRun("which", ["clang"]).trim(), join(tools, "clang-cl"));
  for (const name of ["ws2_32", "rstrtmgr", "bcrypt"]) {
    const library = mustRun("x86_64-w64-mingw32-gcc", [`-print-file-name=lib${name}.a`]).trim();
    copyFileSync(library, join(tools, `${name}.lib`));
  }
  const source = join(ROOT, "src", "compile", "prebuilt");
  const variables = {
    CMAKE_SYSTEM_NAME: "Windows",
    CMAKE_BUILD_TYPE: "Release",
    CMAKE_C_COMPILER: join(tools, "clang-cl"),
    CMAKE_CXX_COMPILER: join(tools, "clang-cl"),
    CMAKE_TRY_COMPILE_TARGET_TYPE: "STATIC_LIBRARY",
    CMAKE_HAVE_LIBC_PTHREAD: "ON",
    CMAKE_CXX_STANDARD_LIBRARIES: "",
    CMAKE_SHARED_LINKER_FLAGS: `/nodefaultlib /noentry /manifest:no /libpath:${tools}`,
    DUCKEXT_STAND_IN: join(source, "stand-in.cmake"),
    DUCKEXT_NAME: "probe",
    DUCKEXT_CONFIG: join(cwd, "extension_config.cmake"),
    DUCKEXT_RELEASE: WINDOWS_RELEASE.slice(1),
    DUCKEXT_HEADERS: writeFiles(tempDir(), { "src/include/duckdb.hpp": "" }),
    DUCKEXT_LIBRARY: dll,
    DUCKEXT_EXPORTS: writeExportList(dll, tools),
  };
  const definitions = Object.entries(variables).map(([name, value]) => `-D${name}=${value}`);
  mustRun("cmake", ["-S", source, "-B", build, ...definitions]);
  mustRun("cmake", ["--build", build, "--target", "probe_loadable_extension"]);

  const file = "probe.duckdb_extension";
  const stamp = ["--duckdb-version", WINDOWS_RELEASE, "--platform", "windows_amd64"];
  expectRun(duckext(["package", join(build, "probe.dll"), file, ...stamp], { cwd }), 0);
  expect(readExtension(join(cwd, file)).library.needs).toEqual(["duckdb.dll"]);
  expectRun(windowsDuckext(["test", "--extension", file], { cwd }), 0, `Passed on DuckDB ${WINDOWS_RELEASE}`);
});

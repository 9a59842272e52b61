import { expect, test } from "vitest";
import { targetOf } from "../../src/compile/cross/targets.js";
import { errorsInLog } from "../../src/compile/runner-log.js";

const WINDOWS = String.raw`D:\a\community-extensions\community-extensions`;
const MACOS = "/Users/runner/work/community-extensions/community-extensions";

test.for([
  [
    "cl",
    "windows_amd64",
    [String.raw`${WINDOWS}\src\pond.cpp(7): error C2131: expression did not evaluate to a constant`],
    { file: "src/pond.cpp", line: 7, cure: expect.stringContaining("std::vector") },
  ],
  [
    "cl under MSBuild, inside the standard library",
    "windows_amd64",
    [
      String.raw`C:\Program Files (x86)\VC\include\xmemory(70,5): error C2280: deleted function [${WINDOWS}\a.vcxproj]`,
      String.raw`      ${WINDOWS}\src\pond.cpp(12,3): note: see reference to function template instantiation`,
    ],
    { file: "src/pond.cpp", line: 12, message: "C2280: deleted function" },
  ],
  [
    "clang-cl",
    "windows_amd64",
    [String.raw`${WINDOWS}\src\pond.cpp(2,10): fatal error: 'dlfcn.h' file not found`],
    { file: "src/pond.cpp", line: 2, column: 10, cure: expect.stringContaining("has no `dlfcn.h`") },
  ],
  [
    "link.exe",
    "windows_amd64",
    [
      "pond.lib(pond.cpp.obj) : error LNK2019: unresolved external symbol __imp_htons referenced in function dial",
      "pond.duckdb_extension : fatal error LNK1120: 1 unresolved externals",
    ],
    { message: "LNK2019: unresolved external symbol __imp_htons referenced in function dial" },
  ],
  [
    "Apple's ld",
    "osx_arm64",
    [
      "Undefined symbols for architecture arm64:",
      '  "_pond_depth", referenced from:',
      "      _run in pond.cpp.o",
      "ld: symbol(s) not found for architecture arm64",
      "clang++: error: linker command failed with exit code 1 (use -v to see invocation)",
    ],
    { message: "undefined symbol: _pond_depth" },
  ],
  ["Apple's ld, on a library", "osx_arm64", ["ld: library 'rt' not found"], { message: "library 'rt' not found" }],
  [
    "Clang, inside DuckDB's headers",
    "osx_arm64",
    [
      `In file included from ${MACOS}/src/pond.cpp:1:`,
      `${MACOS}/duckdb/src/include/duckdb/common/helper.hpp:66:3: error: no matching constructor`,
      `In file included from ${MACOS}/src/pond.cpp:1:`,
      `${MACOS}/duckdb/src/include/duckdb/common/pair.hpp:9:1: note: in instantiation of 'a' requested here`,
      `${MACOS}/src/pond.cpp:31:9: note: in instantiation of 'b' requested here`,
    ],
    { file: "src/pond.cpp", line: 31, message: "no matching constructor" },
  ],
  [
    "GCC in the Linux image",
    "linux_amd64",
    ["/duckdb_build_dir/src/../src/pond.cpp:3:1: error: 'pond' does not name a type"],
    { file: "src/pond.cpp", line: 3 },
  ],
  ["cargo", "linux_arm64", ["error[E0425]: no `x`", "  --> src/lib.rs:4:2"], { file: "src/lib.rs", line: 4 }],
])("an error of %s is read from a runner's log", ([, platform, lines, expected]) => {
  const setting = { flavour: "cpp", release: "v2.0.0", target: targetOf(platform) };
  expect(errorsInLog(lines.join("\r\n"), setting)).toMatchObject([expected]);
});

test.for([
  [
    "windows_amd64",
    "src/a.c(3): fatal error C1083: Cannot open include file: 'unistd.h': No such file",
    "#ifndef _MSC_VER",
  ],
  ["windows_amd64", "src/a.c(3): error C3861: 'localtime_r': identifier not found", "localtime_s"],
  ["windows_amd64", "a.obj : error LNK2019: unresolved external symbol __imp_htons referenced in function f", "ws2_32"],
  ["windows_amd64_mingw", "a.c:(.text+0x5): undefined reference to `__imp_BCryptGenRandom'", "bcrypt"],
])("on %s, %s has a cure", ([platform, line, cure]) => {
  const setting = { flavour: "c", release: "v2.0.0", target: targetOf(platform) };
  expect(errorsInLog(line, setting)[0].cure).toContain(cure);
});

test("a port that fails is named first", () => {
  const log = [
    "CMake Error at scripts/cmake/vcpkg_execute_build_process.cmake:134 (message):",
    "    Command failed: make",
    "error: building quill:x64-linux-release failed with: BUILD_FAILED",
    "CMake Error at /vcpkg/scripts/buildsystems/vcpkg.cmake:941 (message):",
    "  vcpkg install failed.  See logs for more information",
  ];
  const errors = errorsInLog(log.join("\n"), { flavour: "c", release: "v2.0.0", target: undefined });
  expect(errors.map(({ message }) => message)).toEqual([
    "building quill:x64-linux-release failed with: BUILD_FAILED",
    "Command failed: make",
  ]);
});

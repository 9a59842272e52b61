import { expect, test } from "vitest";
import { targetOf } from "../../src/compile/cross/targets.js";
import { readDiagnostics } from "../../src/compile/diagnostics.js";
import { buildFailure } from "../../src/compile/failure.js";
import { Inconclusive } from "../../src/compile/job.js";
import { PLATFORMS } from "../../src/ecosystem/platforms.js";
import { tempDir } from "../support/files.js";

const root = tempDir({
  "src/my file.c": "",
  "src/lib.rs": "",
  "src/msvc.c": "#ifndef _MSC_VER\n",
  "CMakeLists.txt": "",
});
const SOURCE = `${root}/src/my file.c`;
const at = (line, column, file = "src/my file.c") => ({ file, line, column });

test.for([
  [
    "GCC",
    `${SOURCE}: In function 'f':\n${SOURCE}:3:7: error: ‘x’ undeclared\n    3 | x;`,
    { ...at(3, 7), message: "'x' undeclared" },
  ],
  ["MSVC", `${SOURCE}(4,2): error C2065: 'x': undeclared`, { ...at(4, 2), message: "C2065: 'x': undeclared" }],
  [
    "rustc",
    "error[E0308]: mismatched types\n --> src/lib.rs:9:5\n  |\nerror: could not compile `a`",
    { ...at(9, 5, "src/lib.rs"), message: "mismatched types" },
  ],
  [
    "CMake",
    "CMake Error at CMakeLists.txt:2 (message):\n  No such\n  luck\n\n",
    { file: "CMakeLists.txt", line: 2, message: "No such luck" },
  ],
  [
    "GNU ld",
    "/usr/bin/ld: a.o: in function `f':\na.c:(.text+0x5): undefined reference to `g'\ncollect2: error: ld returned 1 exit status",
    { message: "undefined reference to `g'" },
  ],
  ["lld", "ld.lld: error: undefined symbol: g\n>>> referenced by a.c", { message: "undefined symbol: g" }],
  [
    "a system header",
    `In file included from ${SOURCE}:2:\n/sdk/x.h:14:2: error: "only x86"`,
    { file: "src/my file.c", line: 2, message: '"only x86"' },
  ],
  [
    "a template",
    `/sdk/x.h: In instantiation of 'f':\n${SOURCE}:8:3:   required from here\n/sdk/x.h:5:1: error: no match`,
    { ...at(8, 3), message: "no match" },
  ],
])("an error of %s is read at the project's own line", ([, printed, expected]) => {
  expect(readDiagnostics(printed.replaceAll("\n", "\r\n"), root)).toMatchObject([expected]);
});

test("warnings are not errors, and an error that two files hit is one", () => {
  const error = `${SOURCE}:1:1: error: no\n`;
  expect(readDiagnostics(`${SOURCE}:2:1: warning: error: hm\n${error}[2/3] Building\n${error}`, root)).toHaveLength(1);
});

function failureOf(messages, platform, flavour = "c") {
  const project = { root, flavour, makeVariable: () => undefined };
  const scene = { project, release: "v2.0.0", target: platform && targetOf(platform) };
  return buildFailure(scene, { summary: "It failed.", messages });
}

const NO_MOVE = `${SOURCE}:7:9: error: could not convert ‘made’ from ‘unique_ptr<B>’ to ‘unique_ptr<A>’\n    7 |   return made;`;
const noHeader = (name) =>
  `${SOURCE}:1:10: fatal error: '${name.slice(1, -1)}' file not found\n    1 | #include ${name}`;

test.for([
  ["linux_arm64", noHeader("<quill/ink.h>")],
  ["osx_arm64", noHeader("<CoreFoundation/CoreFoundation.h>")],
  ["wasm_eh", noHeader("<emscripten.h>")],
  ["linux_arm64", "error: unable to find dynamic system library 'quill' using strategy 'paths_first'"],
  ["windows_amd64", "cc: error: /W4: linker input file not found"],
  ["windows_amd64", `${root}/src/msvc.c:2:1: error: unknown type name 'pid_t'`],
  ["osx_arm64", "error: failed to run custom build command for `ring v0.17.8`"],
  ["osx_arm64", "/bin/sh: 1: ./generator: Exec format error"],
  [undefined, "CMake Error at CMakeLists.txt:3 (message):\n  Could NOT find Quill (missing: QUILL_LIBRARY)"],
  [
    "osx_arm64",
    'CMake Error at a.cmake:3 (target_link_libraries):\n  Target "a" links to:\n\n    Quill::Ink\n\n  but the target was not found.',
  ],
  ["osx_arm64", "CMake Error at /b/inner-stamp/inner-build.cmake:3 (message):\n  Command failed: 2"],
  ["osx_arm64", "error[E0463]: can't find crate\n --> src/lib.rs:1:1\n = note: the `a-b` target may not be installed"],
  [undefined, NO_MOVE],
  ["windows_amd64", NO_MOVE],
  [undefined, "/bin/sh: 1: bison: not found"],
])("on %s, this is not held against the project: %s", ([platform, messages]) => {
  expect(failureOf(messages, platform)).toBeInstanceOf(Inconclusive);
});

test.for([
  ["windows_amd64", noHeader("<sys/mman.h>"), "This platform has no `sys/mman.h`"],
  ["osx_arm64", noHeader("<malloc.h>"), "This platform has no `malloc.h`"],
  ["linux_arm64", noHeader('"forgotten.h"'), undefined],
  ["osx_arm64", `${SOURCE}:1:1: error: incompatible with 'int'\n    1 | corrosion(pkg-config);`, undefined],
  ["windows_amd64_mingw", NO_MOVE, "std::move"],
  ["windows_amd64_mingw", "ld: cannot find -ldl: No such file or directory", undefined],
  ["windows_amd64", "CMake Error at CMakeLists.txt:3 (message):\n  Windows is not supported", undefined],
  [
    "linux_arm64",
    "error[E0308]: mismatched types\n = note: expected raw pointer `*const u8`\n found raw pointer `*const i8`",
    "c_char",
  ],
  [
    undefined,
    `${SOURCE}:1:1: error: no memcpy\n${SOURCE}:1:1: note: did you forget to ‘#include <cstring>’?`,
    "Add #include <cstring>.",
  ],
])("on %s, this is the project's fault: %s", ([platform, messages, cure]) => {
  const failure = failureOf(messages, platform);
  expect(failure).not.toBeInstanceOf(Inconclusive);
  expect(failure.errors[0].cure).toEqual(cure && expect.stringContaining(cure));
});

test("a break of DuckDB 2.0 gets the catalogue's cure, once, and only in C++", () => {
  const error = (line) => `${SOURCE}:${line}:1: error: ‘ListVector’ has not been declared\n`;
  const { errors, help } = failureOf(error(1) + error(2), undefined, "cpp");
  expect(errors[1].cure).toContain("duckdb/common/vector/");
  expect(help).toBe(`src/my file.c:1: ${errors[0].cure}`);
  expect(failureOf(error(1)).help).toBeUndefined();
});

test("a missing dependency does not excuse an error in another file, which then comes first", () => {
  const failure = failureOf(`${noHeader("<quill/ink.h>")}\n${root}/src/msvc.c:2:1: error: no`, "linux_arm64");
  expect(failure).not.toBeInstanceOf(Inconclusive);
  expect(failure.errors.map(({ file }) => file)).toEqual(["src/msvc.c", "src/my file.c"]);
});

test("every platform has a target, and another name is refused", () => {
  expect(PLATFORMS.map((platform) => targetOf(platform).system)).toEqual(PLATFORMS.map((name) => name.split("_")[0]));
  expect(() => targetOf("constructor")).toThrow("not a platform");
});

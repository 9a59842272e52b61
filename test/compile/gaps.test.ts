import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { targetOf } from "../../src/compile/cross/targets.js";
import { buildFailure } from "../../src/compile/failure.js";
import { Inconclusive, NeedsPorts } from "../../src/compile/job.js";
import { standsInFor } from "../../src/compile/ports/machine.js";
import { summarizeProject } from "../../src/project/summary.js";
import { vcpkgManifestOf } from "../../src/project/vcpkg.js";
import { projectDir } from "../support/fixtures.js";

const FILES = {
  "src/my_ext.c":
    "#include <quill.h>\n#ifndef __linux__\n#include <quill.h>\n#endif\n#if ZLIB_VERNUM < 0x9000\n#error old\n#endif\n",
  "src/msvc.c": "#ifndef _MSC_VER\n#endif\n",
};

function failureOf(messages, { on, files, flavour = "c", standIns = [], absent = [], submodule } = {}) {
  const dir = projectDir(flavour, { ...FILES, ...files });
  if (submodule) mkdirSync(join(dir, submodule));
  const ports = standIns.length + absent.length > 0 ? { standIns, absent } : undefined;
  const scene = { project: summarizeProject(dir), release: "v2.0.0", target: on && targetOf(on), ports };
  return buildFailure(scene, { summary: "It failed.", messages });
}

const code = (message, source = "", line = 9) => `src/my_ext.c:${line}:1: error: ${message}\n    ${line} | ${source}`;
const noHeader = (name, line = 1) => code(`'${name.slice(1, -1)}' file not found`, `#include ${name}`, line);
const cmake = (text, call = "message") => `CMake Error at CMakeLists.txt:3 (${call}):\n  ${text}`;
const cmakeWith = (line) => ({ "CMakeLists.txt": ["add_library", `${line}\nadd_library`] });
const NO_MOVE = code("could not convert ‘made’ from ‘unique_ptr<B>’ to ‘unique_ptr<A>’", "  return made;");
const SIDE = { submodule: "side", files: { ".gitmodules": '[submodule "side"]\npath = side\nurl = ../side\n' } };

test.for([
  [noHeader("<quill/ink.h>"), { absent: ["quill-ink"] }, "lists quill-ink"],
  [noHeader("<openssl/evp.h>"), { absent: ["openssl"] }, "lists openssl"],
  [code("'CURLOPT_NEW' undeclared"), { standIns: ["curl"] }, "curl stood in"],
  [code("implicit declaration of 'EVP_new_thing'"), { standIns: ["curl"] }, "curl stood in"],
  [code("#error old", "#error old", 6), { standIns: ["zlib"] }, "zlib stood in"],
  [noHeader('"side.h"'), SIDE, "submodule `side` is not checked out"],
  ["a.o: undefined reference to `side_open'", SIDE, "submodule `side`"],
  [cmake("Could not find QUILLC"), { files: cmakeWith("find_program(QUILLC quill-compiler)") }, "`quill-compiler`"],
  [cmake("Could NOT find Perl (missing: PERL_EXECUTABLE)"), {}, "`Perl`"],
  ["/bin/sh: 1: quillc: not found", {}, "`quillc`"],
  ["fatal: unable to access: Could not resolve host: a\nerror: stopped", { absent: ["quill"] }, "download failed"],
  [
    noHeader('"made.h"'),
    { files: { Makefile: ["test_release:", "release: a\na:\n\t./gen\ntest_release:"] } },
    "own steps",
  ],
  [noHeader("<quill.h>", 3), { on: "osx_arm64" }, "platform's own"],
  [noHeader("<emscripten.h>"), { on: "wasm_eh" }, "emscripten"],
  ["error: unable to find dynamic system library 'quill' using strategy", { on: "linux_arm64" }, "platform's own"],
  [cmake("Security is missing"), { on: "osx_arm64", files: cmakeWith("find_library(A Security)") }, "platform's own"],
  ["cc: error: /W4: linker input file not found", { on: "windows_amd64" }, "MSVC"],
  ["src/msvc.c:2:1: error: unknown type name 'pid_t'", { on: "windows_amd64" }, "MSVC"],
  ["error: failed to run custom build command for `ring v0.17.8`", { on: "osx_arm64", flavour: "rust" }, "own tools"],
  ["/bin/sh: 1: ./generator: Exec format error", { on: "osx_arm64" }, "own tools"],
  [
    "CMake Error at /b/inner-stamp/inner-build.cmake:3 (message):\n  Command failed: 2",
    { on: "osx_arm64" },
    "own tools",
  ],
  [
    "error[E0463]: can't find crate\n --> src/lib.rs:1:1\n = note: the `a-b` target may not be installed",
    { on: "osx_arm64", flavour: "rust" },
    "a-b is not installed",
  ],
  [NO_MOVE, {}, "This GCC"],
  [NO_MOVE, { on: "windows_amd64" }, "This GCC"],
])("a gap of the build explains %j", ([messages, scene, reason]) => {
  const failure = failureOf(messages, scene);
  expect(failure.message.split("\n")[0]).toContain(reason);
  expect(failure).toBeInstanceOf(Inconclusive);
});

test.for([
  [noHeader("<quill.h>"), {}],
  [noHeader("<quill.h>"), { on: "osx_arm64" }],
  [noHeader("<quill.h>"), { on: "linux_arm64" }],
  [noHeader("<quill.h>"), { standIns: ["zlib"], absent: ["openssl"] }],
  [noHeader('"forgotten.h"', 3), { on: "osx_arm64" }],
  [code("expected ';'", "int depth"), { standIns: ["zlib", "curl"], absent: ["quill-ink"], ...SIDE }],
  [cmake("Could NOT find Quill (missing: QUILL_LIBRARY)"), {}],
  ["/usr/bin/ld: cannot find -lquill: No such file or directory", {}],
  ["generator: the grammar has a conflict", {}],
  [code("incompatible with 'int'", "corrosion(pkg-config);"), { on: "osx_arm64" }],
  ["ld: cannot find -ldl: No such file or directory", { on: "windows_amd64_mingw" }],
  [cmake("Windows is not supported"), { on: "windows_amd64" }],
  [noHeader("<sys/mman.h>"), { on: "windows_amd64" }, "This platform has no `sys/mman.h`"],
  [noHeader("<malloc.h>"), { on: "osx_arm64" }, "This platform has no `malloc.h`"],
  [code("'memcpy' is not a member of 'std'"), {}, "<cstring>"],
  [NO_MOVE, { on: "windows_amd64_mingw" }, "std::move"],
  [NO_MOVE.replace("    9 |", "  336 |"), { on: "windows_amd64_mingw" }, "std::move"],
  [
    "error[E0308]: mismatched types\n = note: expected raw pointer `*const u8`\n found raw pointer `*const i8`",
    { on: "linux_arm64", flavour: "rust" },
    "c_char",
  ],
  [
    `${code("no memcpy")}\nsrc/my_ext.c:1:1: note: did you forget to ‘#include <cstring>’?`,
    {},
    "Add #include <cstring>.",
  ],
])("no gap explains %j in %j, so it is the project's", ([messages, scene, cure]) => {
  const failure = failureOf(messages, scene);
  expect(failure).not.toBeInstanceOf(Inconclusive);
  expect(failure.errors[0].cure).toEqual(cure && expect.stringContaining(cure));
});

test("a library that stands in is given up for vcpkg's when CMake turns it down, but not for an error in the code", () => {
  const scene = { standIns: ["curl"] };
  expect(failureOf(cmake('No configuration file provided by "CURL"', "find_package"), scene)).toBeInstanceOf(
    NeedsPorts,
  );
  expect(failureOf(code("'curl_esay_init' undeclared"), scene)).not.toBeInstanceOf(NeedsPorts);
});

test("a break of DuckDB 2.0 gets the catalogue's cure, once, and only in C++", () => {
  const errors = [1, 2].map((line) => code("‘ListVector’ has not been declared", "", line)).join("\n");
  const failure = failureOf(errors, { flavour: "cpp" });
  expect(failure.errors[1].cure).toContain("duckdb/common/vector/");
  expect(failure.help).toBe(`src/my_ext.c:1: ${failure.errors[0].cure}`);
  expect(failureOf(errors).help).toBeUndefined();
});

test("a missing port does not excuse an error in another file, which then comes first", () => {
  const failure = failureOf(`${noHeader("<quill/ink.h>")}\nsrc/msvc.c:2:1: error: no`, { absent: ["quill-ink"] });
  expect(failure).not.toBeInstanceOf(Inconclusive);
  expect(failure.errors.map(({ file }) => file)).toEqual(["src/msvc.c", "src/my_ext.c"]);
});

test("the project's line is named for an error inside a system header", () => {
  const { message } = failureOf("In file included from src/my_ext.c:3:\n/sdk/x.h:1:2: error: too old");
  expect(message).toContain("src/my_ext.c:3 led to the first error: too old");
});

test.for([
  ["linux_amd64", "always unix native extra"],
  ["osx_arm64", "always unix native extra"],
  ["windows_amd64", "always native msvc extra"],
  ["windows_amd64_mingw", "always extra"],
  ["wasm_eh", "always unix"],
])("the ports of %s follow the manifest's platform expressions and default features", ([platform, ports]) => {
  const manifest = {
    dependencies: [
      "always",
      { name: "vcpkg-cmake", host: true },
      { name: "unix", platform: "not windows" },
      { name: "native", platform: "!(emscripten | (windows & mingw))" },
      { name: "msvc", platform: "windows & !mingw & x64" },
    ],
    "default-features": [{ name: "on", platform: "!wasm32" }],
    features: { on: { dependencies: ["extra"] }, off: { dependencies: ["never"] } },
  };
  const { model } = summarizeProject(projectDir("c", { "vcpkg.json": `\ufeff${JSON.stringify(manifest)}` }));
  expect(vcpkgManifestOf(model).portsOn(platform).join(" ")).toBe(ports);
});

test("a shared library is known as this machine's copy of a port", () => {
  const files = ["libssl.so.3", "libxml2.so.2", "libz.so.1", "/opt/lib/libcurl.4.dylib", "libpng16.so", "libzip.so.4"];
  expect(files.filter((file) => !standsInFor(["curl", "libxml2", "libpng"], file))).toEqual(["libzip.so.4"]);
});

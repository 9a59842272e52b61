import { describe, expect, test } from "vitest";
import { writeFiles } from "../support/files.js";
import { DESCRIPTOR, descriptorFile, findingsOf, projectDir, projectFiles } from "../support/fixtures.js";
import { commitAll, git } from "../support/run.js";

const MSVC = "windows_amd64";
const WINDOWS = "windows_amd64;windows_amd64_mingw";
const ARM = "linux_arm64;osx_arm64";
const LINUX = "linux_amd64;linux_arm64";

const MAIN = { c: "src/my_ext.c", cpp: "src/my_ext.cpp", rust: "src/lib.rs" };
const TEST = "test/sql/my_ext.test";

/** A project with text added to the end of some files. */
function projectWith(flavour, added) {
  const files = projectFiles(flavour);
  const changes = Object.entries(added).map(([path, text]) => [
    path,
    Array.isArray(text) ? text : `${files[path] ?? ""}\n${text}\n`,
  ]);
  return projectDir(flavour, Object.fromEntries(changes));
}

/** Each finding as its severity, the end of its rule, and the platforms that it offers to exclude. */
async function verdictOn(dir, options) {
  const findings = (await findingsOf(dir, options)).filter(({ rule }) => !rule.startsWith("repo/"));
  const summary = ({ severity, rule, help }) => [severity, rule.split("/")[1], /Or add `(\S+)`/.exec(help)?.[1]];
  return findings.map((finding) => summary(finding).filter(Boolean).join(" ")).join(", ");
}

/** A row is the text to add to `path`, the verdict, and what to add to other files. */
const cases = (title, flavour, path, rows, options?) =>
  describe(title, () => {
    test.for(rows)("%j gives %j", async ([text, verdict, others]) => {
      expect(await verdictOn(projectWith(flavour, { [path]: text, ...others }), options)).toBe(verdict);
    });
  });

const compiling = (condition) => ({
  "src/other.cpp": "#include <sys/mman.h>",
  "CMakeLists.txt": `set(MORE "")\n${condition}\nadd_library(more OBJECT \${MORE})`,
});

cases("C and C++", "cpp", MAIN.cpp, [
  ["#include <sys/wait.h>", `error header ${WINDOWS}`],
  ["#include <pthread.h>", `error header ${MSVC}`],
  ["#include <immintrin.h>", `error header ${ARM}`],
  ["#include <sys/epoll.h>", `error header osx_arm64;${WINDOWS}`],
  ["#ifndef _MSC_VER\n#include <sys/wait.h>\n#endif", "error header windows_amd64_mingw"],
  ["#if defined(__linux__) || __APPLE__\n#include <unistd.h>\n#endif", ""],
  ["#ifdef _WIN32\n#else\n#include <unistd.h>\n#endif", ""],
  ["#ifdef HAVE_UNISTD_H\n#include <unistd.h>\n#endif", ""],
  ['// #include <unistd.h>\nauto text = R"(\n#include <unistd.h>\nfork();)";', ""],
  ["#include <unistd.h>", "", { "compat/unistd.h": "" }],
  ["#include <unistd.h>", "", { "description.yml": ["wasm_mvp", `${MSVC};wasm_mvp`] }],
  ['#include "own.hpp"', `error header ${MSVC}`, { "src/include/own.hpp": "#include <unistd.h>" }],
  ['#ifndef _WIN32\n#include "own.hpp"\n#endif', "", { "src/own.hpp": "#include <unistd.h>" }],
  ["", "", { "tools/unused.cpp": "#include <unistd.h>" }],
  ["", `error header ${WINDOWS}`, compiling("list(APPEND MORE src/other.cpp)")],
  ["", `error header ${WINDOWS}`, compiling("file(GLOB_RECURSE MORE src/*.cpp)")],
  ["", "", compiling('file(GLOB MORE src/*.cpp)\nlist(FILTER MORE EXCLUDE REGEX "other")')],
  ["", "", compiling("if(APPLE OR (UNIX AND NOT EMSCRIPTEN))\nlist(APPEND MORE src/other.cpp)\nendif()")],
  ["", "", compiling('option(EXTRA "" OFF)\nif(EXTRA)\nlist(APPEND MORE src/other.cpp)\nendif()')],
  ["", "", compiling("if(SOME_FOUND)\nset(NEW src/other.cpp)\nendif()\nlist(APPEND MORE ${NEW})")],
  ["void f() { if (a && timegm(&t)) return; }", `error c-name ${WINDOWS}`],
  ["tm f() { return *gmtime_r(&a, &b); }", `error c-name ${MSVC}`],
  ["unsigned __int128 wide;", `error c-name ${MSVC}`],
  ["#include <curl/curl.h>\nvoid f() { ::setenv(a, b, 1); }", `warning c-name ${WINDOWS}`],
  ["#include <library.h>\nssize_t size;", ""],
  ["#ifdef _WIN32\n#define popen _popen\n#endif\nvoid f() { popen(a, b); }", ""],
  ["static char *strndup(char *a, int n) {}\nvoid f() { strndup(a, 1); }", ""],
  ["void f() { vector<int> fork(3); auto sleep = []() {}; sleep(); }", ""],
  ["void f() { job.fork(); Jobs::fork(); int fork = 1; }", ""],
  ["void f() { strcasecmp(a, b); }", "", { "CMakeLists.txt": "add_definitions(-Dstrcasecmp=_stricmp)" }],
  [
    '#include "win.hpp"\nint n = std::min(1, 2);',
    `warning nominmax ${MSVC}`,
    { "src/win.hpp": "#if _WIN32\n#include <Windows.h>\n#endif" },
  ],
  ["#if _WIN32\n#include <windows.h>\n#undef max\n#endif\nint n = std::max(1, 2);", ""],
  ["#if _WIN32\n#include <windows.h>\n#endif\nint n = (std::max)(1, 2);", ""],
  ["#include <omp.h>", "warning missing osx_arm64"],
  ["#ifdef _OPENMP\n#include <omp.h>\n#endif", ""],
]);

test("a raw literal is measured in bytes, and an escape as one", async () => {
  const verdictOf = (literal) => verdictOn(projectWith("cpp", { [MAIN.cpp]: `auto a = ${literal};` }));
  expect(await verdictOf(`R"sql(${"é\n".repeat(6_000)})sql"`)).toBe(`warning long-literal ${MSVC}`);
  expect(await verdictOf(`"${"\\n".repeat(16_000)}"`)).toBe("");
});

const UNIX_USE = "use std::os::unix::fs::PermissionsExt;";

cases("Rust", "rust", MAIN.rust, [
  [`#[cfg(unix)]\nuse a::b;\n${UNIX_USE}`, `error rust-name ${WINDOWS}`],
  [`#[cfg(any(unix, windows))]\n${UNIX_USE}`, `error rust-name ${WINDOWS}`],
  ["use std::{arch::x86_64::*};", `error rust-name ${ARM}`],
  [`#[cfg(not(target_os = "windows"))]\nfn f<A, B>(a: [u8; 2]) -> [u8; 2] { ${UNIX_USE} }`, ""],
  [`fn f() { #[cfg(unix)] { ${UNIX_USE} } }`, ""],
  [`#[cfg(test)]\nmod tests { ${UNIX_USE} }`, ""],
  [`#[cfg(feature = "off")]\n${UNIX_USE}`, ""],
  [`cfg_if! { if #[cfg(windows)] {} else { ${UNIX_USE} } }`, ""],
  [`/// ${UNIX_USE}\nconst A: &str = "${UNIX_USE}";`, ""],
  ["mod a;", `error rust-name ${WINDOWS}`, { "src/a.rs": "mod b;", "src/a/b/mod.rs": UNIX_USE }],
  ["#[cfg(unix)]\nmod a;", "", { "src/a.rs": UNIX_USE }],
  ["mod a;", "", { "src/a.rs": `#![cfg(unix)]\n${UNIX_USE}` }],
  ["mod a;", "error module-file", { "src/a.rs": "", "src/a/mod.rs": "" }],
  ["#[cfg(windows)]\nmod a;", `error module-file ${WINDOWS}`],
  ['#[path = "b.rs"]\nmod a;\nmod c { mod d; }', "", { "src/b.rs": "", "src/c/d.rs": "" }],
]);

const locked = (...crates) => ({
  "Cargo.lock": crates
    .map(([name, needs]) => `[[package]]\nname = "${name}"\nversion = "1.0.0"\ndependencies = [\n "${needs}",\n]`)
    .join("\n"),
});

cases("crates", "rust", "Cargo.toml", [
  ['reqwest = "0.12"', `error openssl-crate ${LINUX}`],
  ['reqwest = { version = "0.12", default-features = false, features = ["rustls-tls"] }', ""],
  ['reqwest = "0.13"', ""],
  ['openssl = { version = "0.10", optional = true }', ""],
  ["[target.'cfg(windows)'.dependencies]\nnative-tls = \"0.2\"", ""],
  ['[dev-dependencies]\nopenssl = "0.10"', ""],
  ['fetcher = "1"', `warning openssl-crate ${LINUX}`, locked(["fetcher", "openssl-sys"])],
  ['fetcher = "1"', "", locked(["fetcher", "openssl-sys"], ["openssl-src", "cc"])],
  ['rusqlite = { version = "0.32", features = ["bundled"] }', "warning mingw-crate windows_amd64_mingw"],
  ['[build-dependencies]\ncc = "1"', "warning mingw-crate windows_amd64_mingw"],
]);

cases("CMake", "cpp", "CMakeLists.txt", [
  ['set(CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS} -O2 -Wno-unused")', `error gcc-flag ${MSVC}`],
  ['set(CMAKE_C_FLAGS "-Wextra")', ""],
  ["set(STRICT -Wall -Werror)\ntarget_compile_options(a PRIVATE ${STRICT})", `error gcc-flag ${MSVC}`],
  ["target_compile_options(a PRIVATE -Wall -fPIC)", ""],
  ["target_compile_options(a PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wall -Wextra -O2>)", ""],
  ['if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")\ntarget_compile_options(a PRIVATE -Wextra)\nendif()', ""],
  ["add_executable(a EXCLUDE_FROM_ALL src/my_ext.cpp)\ntarget_compile_options(a PRIVATE -Wextra)", ""],
  ["target_link_libraries(a pthread)", `warning gcc-flag ${MSVC}`],
  ["if(NOT MSVC)\ntarget_compile_options(a PRIVATE -msse4.2)\nendif()", `error cpu-flag ${ARM}`],
  ['set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>DLL")', `warning dynamic-runtime ${MSVC}`],
  ["if(MSVC)\nadd_compile_options(/MD)\nendif()", `warning dynamic-runtime ${MSVC}`],
  ["if(APPLE)\ninclude_directories(/opt/homebrew/opt/libomp/include)\nendif()", "warning missing osx_arm64"],
  ["execute_process(COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fetch.sh)", `warning shell-step ${WINDOWS}`],
  ['if(UNIX)\nadd_custom_command(OUTPUT a COMMAND sh -c "cat b | xxd -i")\nendif()', `warning tool-missing ${LINUX}`],
  ["add_custom_target(format COMMAND bash format.sh)", ""],
  ["add_subdirectory(vendor/lib)", "error path-missing"],
  ["include(cmake/gone.cmake)\ninclude(cmake/maybe.cmake OPTIONAL)", "error path-missing"],
  ["if(WIN32)\ntarget_sources(a PRIVATE src/Win.cpp)\nendif()", `error path-missing ${WINDOWS}`, { "src/win.cpp": "" }],
  ["add_subdirectory(duckdb/third_party/re2)", ""],
  ["add_custom_command(OUTPUT made.cpp COMMAND a)\nadd_library(b made.cpp)", ""],
  ["add_subdirectory(old)", "error minimum-too-old", { "old/CMakeLists.txt": "cmake_minimum_required(VERSION 2.8)" }],
  ["set(CMAKE_POLICY_VERSION_MINIMUM 3.5)\ncmake_minimum_required(VERSION 2.8)", ""],
  ["cmake_minimum_required(VERSION 2.8.12...3.29)", ""],
  ["find_package(unofficial-sodium CONFIG REQUIRED)", "error vcpkg-package"],
  ["find_package(OpenSSL REQUIRED)", "warning vcpkg-package"],
  ["find_package(ZLIB REQUIRED)", "", { "vcpkg.json": ["[]", '[{ "name": "curl" }]'] }],
  ["find_package(PROJ REQUIRED)", "", { "vcpkg.json": ["[]", '["gdal"]'] }],
  ["find_package(Threads REQUIRED)\nfind_package(CURL)", ""],
]);

const linking = (library) => `target_link_libraries(my_ext_loadable_extension ${library})`;
const inWasm = (header, others = {}) => ({
  "description.yml": ["wasm_mvp;", ""],
  [MAIN.cpp]: `#include <${header}>`,
  ...others,
});
const listing = (libraries) => ({ "extension_config.cmake": ["})", `} LINKED_LIBS "${libraries}")`] });

cases("WebAssembly's libraries", "cpp", "CMakeLists.txt", [
  [linking("${ZLIB_LIBRARIES}"), "warning linked-libs wasm_mvp", inWasm("zlib.h")],
  [linking("OpenSSL::Crypto"), "warning linked-libs wasm_mvp", inWasm("openssl/sha.h", listing("lib/libz.a"))],
  [linking("OpenSSL::Crypto"), "", inWasm("openssl/sha.h", listing("$<TARGET_FILE:OpenSSL::Crypto>"))],
  [linking("OpenSSL::Crypto"), "", inWasm("openssl/opensslv.h")],
  [linking("nlohmann_json::nlohmann_json"), "", inWasm("nlohmann/json.hpp")],
  [`if(NOT EMSCRIPTEN)\n${linking("CURL::libcurl")}\nendif()`, "", inWasm("curl/curl.h")],
]);

const cargoStep = (flags) => `add_custom_target(core ALL COMMAND \${CARGO_EXECUTABLE} build ${flags})`;
const targetBy = (variable, value) =>
  `if(${variable} STREQUAL "${value}")\nset(T x86_64-apple-darwin)\nelse()\nset(T aarch64-apple-darwin)\nendif()`;

cases(
  "Cargo under CMake",
  "cpp",
  "CMakeLists.txt",
  [
    [cargoStep("--release"), "warning osx-arch osx_amd64"],
    [`${targetBy("OSX_BUILD_ARCH", "x86_64")}\n${cargoStep("--target ${T}")}`, ""],
    [`${targetBy("CMAKE_SYSTEM_PROCESSOR", "x86_64")}\n${cargoStep("--target ${T}")}`, "warning osx-arch osx_amd64"],
    [
      "corrosion_import_crate(MANIFEST_PATH core/Cargo.toml)",
      `error rust-name ${WINDOWS}`,
      { "core/Cargo.toml": '[package]\nname = "core"', "core/src/lib.rs": UNIX_USE },
    ],
  ],
  { duckdb: "v1.5.6" },
);

const WRITES_TMP = "statement ok\nATTACH '/tmp/a.db';";

cases("SQL tests", "cpp", TEST, [
  [WRITES_TMP, `warning test-path ${WINDOWS}`],
  [`require notmingw\n\n${WRITES_TMP}`, `warning test-path ${MSVC}`],
  [`require notwindows\n\n${WRITES_TMP}`, ""],
  [`require-env TOKEN\n\n${WRITES_TMP}`, ""],
  [`mode skip\n\n${WRITES_TMP}`, ""],
  [WRITES_TMP, "", { "description.yml": ["  license", "  skip_tests: true\n  license"] }],
  ["# TO '/tmp/a'\nstatement ok\nSELECT parse_path('/tmp/a'); -- TO '/tmp/a'", ""],
  ["statement ok\nSET my_label = '/tmp/a';\n\nstatement ok\nFROM my_parse('Fixing src/a.py');", ""],
  ["statement ok\nFROM 'data/a.parquet';", "error data-missing"],
  ["statement ok\nFROM my_scan('data/a.bin');", "warning data-missing"],
  ["statement ok\nFROM my_scan('data/a.bin');", "", { "data/b.bin": "" }],
  ["statement ok\nCOPY t TO 'a.csv';\n\nstatement ok\nFROM 'a.csv';", ""],
  ["statement error\nFROM 'data/a.parquet';\n----", ""],
]);

test("an extension cannot be named after a device while Windows is built", async () => {
  expect(await verdictOn(descriptorFile(DESCRIPTOR.replace("name: my_ext", "name: aux")))).toBe(
    `error file-name ${WINDOWS}`,
  );
});

test("a file that git ignores is missing, unless it is tracked; and its name then matters", async () => {
  const dir = projectWith("c", {
    ".gitignore": "/made/\nnul",
    "CMakeLists.txt": "add_library(more made/more.c)",
    [TEST]: "statement ok\nFROM my_scan('made/a.bin');",
  });
  commitAll(dir);
  writeFiles(dir, { "made/more.c": "", "made/a.bin": "", nul: "" });
  expect(await verdictOn(dir)).toBe("error path-missing, error data-missing");
  git(dir, "add", "--force", "made", "nul");
  expect(await verdictOn(dir)).toBe(`error file-name ${WINDOWS}`);
});

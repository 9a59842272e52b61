import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { smallCpp } from "../support/cpp-projects.js";
import { needsLinux } from "../support/native-projects.js";
import { preflight } from "../support/preflight.js";
import { commitAll, duckext } from "../support/run.js";
import { needs, queryDuckdb } from "../support/tools.js";

const [HOST, MINGW, MACOS] = ["linux_amd64", "windows_amd64_mingw", "osx_arm64"];
const LOADS = { "test/sql/probe.test": "require probe\n\nstatement ok\nSELECT 1\n" };

beforeEach((context) => {
  needsLinux(context);
  if (process.arch !== "x64") context.skip("the rows are those of an x86-64 machine");
  needs(context, "large-downloads", "git", "cmake", "c++", "cargo", "python", "x86_64-w64-mingw32-g++");
});

/** The rows of `preflight`, by platform. */
function rows(files, platforms, release = "2.0.0") {
  const cwd = smallCpp({ ...LOADS, ...files });
  commitAll(cwd);
  return preflight(cwd, [`--platform=${platforms.join(",")}`, `--duckdb=${release}`]).rows;
}

const failedWith = (text) => ({ status: "failed", error: { message: expect.stringContaining(text) } });
const noting = (status, text) => ({ status, notes: expect.arrayContaining([expect.stringContaining(text)]) });

describe("the targets beside the loadable file", () => {
  const PROGRAM = "if(BUILD_UNITTESTS)\n  add_executable(unit unit.cpp)\nendif()\n";
  const CALLS_DUCKDB = `namespace duckdb { struct DuckDB { static const char *SourceID(); }; }
    int Work();
    int main() { return !duckdb::DuckDB::SourceID() + Work(); }`;

  test.for([
    [
      "a static target that lacks a definition",
      {
        "work.cpp": "int Work() { return LEVEL; }",
        cmake: "target_compile_definitions(probe_loadable_extension PRIVATE LEVEL=3)",
      },
      "LEVEL",
    ],
    [
      "a static target that lacks a library",
      {
        "work.cpp": "int Side();\nint Work() { return Side(); }",
        "side.cpp": "int Side() { return 1; }",
        cmake: "add_library(side STATIC side.cpp)\ntarget_link_libraries(probe_loadable_extension side)",
      },
      "Side()",
    ],
    [
      "a unit test that does not compile",
      { "unit.cpp": "int main() { return nameless; }", cmake: PROGRAM },
      "nameless",
    ],
    [
      "a unit test on DuckDB's copy of Catch that does not compile",
      {
        "unit.cpp": '#include "catch.hpp"\nTEST_CASE("it") { REQUIRE(undeclared); }',
        cmake: `${PROGRAM}target_include_directories(unit PRIVATE \${CMAKE_SOURCE_DIR}/third_party/catch)`,
      },
      "undeclared",
    ],
    [
      "a unit test that is not linked to DuckDB",
      { "unit.cpp": CALLS_DUCKDB, cmake: `${PROGRAM}target_sources(unit PRIVATE work.cpp)` },
      "duckdb::DuckDB::SourceID()",
    ],
    [
      "another extension of the commit that does not compile",
      {
        config: "duckdb_extension_load(second SOURCE_DIR ${CMAKE_CURRENT_LIST_DIR}/second)",
        "second/CMakeLists.txt": 'build_loadable_extension(second " " second.cpp)',
        "second/second.cpp": "int second = unwritten;",
      },
      "unwritten",
    ],
  ])("%s fails the row", ([, files, text]) => {
    expect(rows(files, [HOST])[HOST]).toMatchObject(failedWith(text));
  });

  test.for(["2.0.0", "1.5.6"])("a sound unit test links on every platform for DuckDB %s", (release) => {
    const files = {
      "unit.cpp": CALLS_DUCKDB,
      cmake: `${PROGRAM}target_link_libraries(unit duckdb json_extension)`,
      config: "duckdb_extension_load(json)",
    };
    expect(rows(files, [MINGW, MACOS], release)).toMatchObject({
      [HOST]: { status: "tested" },
      [MINGW]: { status: "linked", notes: [] },
      [MACOS]: { status: "linked", notes: [] },
    });
  });

  test("what needs the whole of DuckDB or a download is named, and the rest is still tested", () => {
    const unity = { cmake: "if(BUILD_UNITTESTS)\n  add_library_unity(parts OBJECT work.cpp)\nendif()" };
    const config = "duckdb_extension_load(far GIT_URL far.git GIT_TAG main)";
    const row = rows({ ...unity, config }, [HOST])[HOST];
    expect(row).toMatchObject(noting("tested", "add_library_unity"));
    expect(row).toMatchObject(noting("tested", "not built: far"));
  });
});

describe("a link for another platform", () => {
  const HOME_FOLDER = `#ifdef _WIN32
    #include <winsock2.h>
    #include <userenv.h>
    int Work() { DWORD size = 0; return GetUserProfileDirectoryA(nullptr, nullptr, &size) + WSACleanup(); }
    #else
    extern "C" int posix_fadvise(int, long, long, int);
    int Work() { return posix_fadvise(-1, 0, 0, 0); }
    #endif`;

  test("fails on a system library that is not linked, and on a function that the system lacks", () => {
    expect(rows({ "work.cpp": HOME_FOLDER }, [MINGW, MACOS])).toMatchObject({
      [HOST]: { status: "tested" },
      [MINGW]: failedWith("GetUserProfileDirectoryA"),
      [MACOS]: failedWith("posix_fadvise"),
    });
  });

  test("checks a file of build_extension_library that the entry point does not call", () => {
    const cwd = smallCpp({
      "CMakeLists.txt": "build_extension_library(probe entry.cpp work.cpp home.cpp)",
      "home.cpp": HOME_FOLDER.replaceAll("Work", "Home"),
    });
    const result = duckext(["build", "--platform", MINGW], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("GetUserProfileDirectoryA") });
  });

  test("passes once the library is linked, and `build` writes no file", () => {
    const cwd = smallCpp({ "work.cpp": HOME_FOLDER });
    appendFileSync(join(cwd, "CMakeLists.txt"), "target_link_libraries(probe_loadable_extension userenv)");
    expect(duckext(["build", "--platform", MINGW], { cwd })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("apart from DuckDB"),
    });
  });

  test.for([
    ["the project's own function in DuckDB's namespace", "int Unwritten();", "Unwritten()", "duckdb::Unwritten()"],
    [
      "a Value as long",
      "struct Value { template <class T> T GetValue() const; };",
      "Value().GetValue<long>()",
      "int64_t",
    ],
  ])("fails on %s", ([, declaration, call, text]) => {
    const cwd = smallCpp({ "work.cpp": `namespace duckdb { ${declaration} }\nint Work() { return duckdb::${call}; }` });
    const result = duckext(["build", "--platform", MACOS], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(text) });
  });

  test("does not fail on a symbol that the registry's optimiser does without", () => {
    const work = `struct Limits { static constexpr int MOST = 4; };
      static int Read(const int &number) { return number; }
      int Work() { return Read(Limits::MOST); }`;
    const result = duckext(["build", "--platform", MINGW, "--duckdb=1.5.6"], { cwd: smallCpp({ "work.cpp": work }) });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("again with the optimiser") });
  });

  test("stops at compiled with a framework, or with an archive that was built for this machine", () => {
    const cmake = `if(APPLE)
        target_link_libraries(probe_loadable_extension "-framework Security")
      elseif(WIN32)
        execute_process(COMMAND cc -c \${CMAKE_CURRENT_SOURCE_DIR}/side.c WORKING_DIRECTORY \${CMAKE_BINARY_DIR})
        execute_process(COMMAND ar rcs libside.a side.o WORKING_DIRECTORY \${CMAKE_BINARY_DIR})
        target_link_libraries(probe_loadable_extension \${CMAKE_BINARY_DIR}/libside.a)
        target_link_libraries(probe_extension \${CMAKE_BINARY_DIR}/libside.a)
      endif()`;
    const files = {
      cmake,
      "side.c": "#include <errno.h>\nint side(void) { return errno; }",
      "work.cpp":
        '#ifdef _WIN32\nextern "C" int side();\n#else\n#define side() 1\n#endif\nint Work() { return side(); }',
    };
    expect(rows(files, [MINGW, MACOS])).toMatchObject({
      [MINGW]: noting("compiled", "libside.a"),
      [MACOS]: noting("compiled", "Security"),
    });
  });
});

test("RE2, which the prebuilt library hides, is compiled from DuckDB's sources", (context) => {
  needs(context, "v1.5.6");
  const work = `#include "re2/re2.h"
    #include <stdexcept>
    int Work() { throw std::runtime_error(duckdb_re2::RE2::FullMatch("aab", "a+b") ? "RE2 matched" : "no match"); }`;
  const cwd = smallCpp({ "work.cpp": work });
  const { status, stdout, stderr } = duckext(["build", "--duckdb=1.5.6"], { cwd });
  expect(status, stderr).toBe(0);
  expect(queryDuckdb("v1.5.6", [`LOAD '${join(cwd, stdout.trim())}'`])[0].error).toContain("RE2 matched");
});

test("an extension on DuckDB's C++ wrapper is built and tested without a build of DuckDB", () => {
  const cwd = smallCpp({
    "CMakeLists.txt": `build_loadable_extension_capi_unstable(probe "" entry.cpp)
      target_compile_definitions(probe_loadable_extension PRIVATE DUCKDB_CPP_API_LOADABLE)
      target_link_libraries(probe_loadable_extension duckdb_cpp_api_loadable)`,
    "entry.cpp": `#include "duckdb_cpp_extension.hpp"
      using namespace duckdb::cxx;
      static void Seven(ScalarFunction::ExecInput &input) {
        auto *sevens = input.GetResult().GetDataMutable<int32_t>();
        for (size_t row = 0; row < input.GetRowCount(); row++) sevens[row] = 7;
      }
      DUCKDB_CPP_EXTENSION_ENTRYPOINT(Extension &extension, Context &context) {
        auto seven = ScalarFunction::Create(context.GetFactory());
        seven.SetName("seven").SetExecCallback(Seven);
        seven.GetSignature().SetReturnType(context.GetFactory().ParseType("INTEGER"));
        extension.Register(seven);
      }`,
    "test/sql/probe.test": "require probe\n\nquery I\nSELECT seven()\n----\n7\n",
  });
  const { status, stdout, stderr } = duckext(["test", "--debug"], { cwd });
  expect(status, stdout + stderr).toBe(0);
  expect(stderr).not.toContain("Running `make");
});

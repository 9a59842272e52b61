import { readdirSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { tempDir } from "../support/files.js";
import { FIXTURES, findingsOf, projectFiles, readFiles, withChanges } from "../support/fixtures.js";

const LAYOUTS_DIR = join(FIXTURES, "layouts");
const REPORT = "expected.txt";

/** A change of one text in one file, and the only error that it must cause, if any. */
const change = (file, from, to, rule?) => ({ file, from, to, rule });
const rename = (file, text, rule?) => change(file, text, text.replace(/my[_-]ext|\$\{\w+\}/, "other"), rule);

const MAKE_NAME = rename("Makefile", "EXTENSION_NAME = my_ext", "make/name");
const LIB_NAME = rename("Cargo.toml", 'name = "my_ext"', "cargo/lib-name");
const PACKAGE_NAME = rename("Cargo.toml", 'name = "my-ext"', "cargo/lib-name");
const RUST_ENTRY = rename("src/lib.rs", 'ext_name = "my_ext"', "source/entry-name");
const RUST_SYMBOL = rename("src/lib.rs", "my_ext_init_c_api", "source/entry-name");
const C_TARGET = rename("CMakeLists.txt", "add_library(${EXTENSION_NAME}", "cmake/target-name");
const C_ENTRY = rename("CMakeLists.txt", "DUCKDB_EXTENSION_NAME=${EXTENSION_NAME}", "source/entry-name");
const LOAD_NAME = rename("extension_config.cmake", "load(my_ext", "cmake/load-name");
const CPP_TARGET = rename("CMakeLists.txt", "TARGET_NAME my_ext", "cmake/target-name");
const CPP_BUILDER = rename("CMakeLists.txt", "build_loadable_extension(my_ext", "cmake/target-name");
const CPP_ENTRY = rename("src/my_ext.cpp", "ENTRY(my_ext", "source/entry-name");

const RUST = [MAKE_NAME, LIB_NAME, RUST_ENTRY];
const RUST_BY_PACKAGE = [MAKE_NAME, PACKAGE_NAME, RUST_ENTRY];
const C = [MAKE_NAME, C_TARGET, C_ENTRY];
const CPP = [LOAD_NAME, CPP_TARGET, CPP_ENTRY];

/** Each folder of `fixtures/layouts` holds the files that differ from the project `base`. */
const LAYOUTS = {
  bare: { base: "rust", without: ["LICENSE", ".gitmodules", "Cargo.lock", "test/sql/my_ext.test"], changes: RUST },
  "build-key-wrong": { base: "rust", changes: [...RUST, rename("Cargo.toml", 'name = "duckdb-my-ext"')] },
  "descriptor-in-subfolder": { base: "c", without: ["description.yml"], changes: C },
  "descriptor-of-another-tool": { base: "rust", changes: [LIB_NAME, RUST_ENTRY] },
  "symbolic-links": {
    base: "cpp",
    links: { self: ".", dangling: "duckdb/.clang-format", "src/up": ".." },
    changes: CPP,
  },
  "tests-nested": { base: "c", without: ["test/sql/my_ext.test"], changes: C },
  "tools-under-external": { base: "cpp", changes: CPP },
  "tools-vendored": { base: "rust", without: [".gitmodules"], changes: RUST },

  "make-assignments": { base: "rust", changes: [rename("Makefile", ":= my_ext", "make/name"), LIB_NAME, RUST_ENTRY] },
  "make-base-alone": { base: "c", without: ["CMakeLists.txt"], changes: [MAKE_NAME] },
  "make-name-from-environment": { base: "c", changes: [C_TARGET, C_ENTRY] },

  "cargo-bundled": {
    base: "rust",
    changes: [...RUST_BY_PACKAGE, change("Cargo.toml", '"loadable-extension", ', "", "cargo/loadable-extension")],
  },
  "cargo-run-by-cmake": { base: "cpp", changes: [...CPP, change("description.yml", "rust;", "", "toolchain/missing")] },
  "cargo-bundled-for-tests": { base: "rust", changes: RUST_BY_PACKAGE },
  "cargo-bundled-turned-off": {
    base: "rust",
    changes: [...RUST_BY_PACKAGE, change("Makefile", " --features plugin", "", "cargo/loadable-extension")],
  },
  "cargo-package-name": { base: "rust", changes: [MAKE_NAME, PACKAGE_NAME] },
  "cargo-virtual-workspace": {
    base: "rust",
    without: ["src/lib.rs"],
    changes: [
      MAKE_NAME,
      { ...LIB_NAME, file: "crates/plugin/Cargo.toml" },
      { ...RUST_ENTRY, file: "crates/plugin/src/lib.rs" },
      change("Cargo.toml", '"loadable-extension"', "", "cargo/loadable-extension"),
    ],
  },
  "cargo-wasm-example": {
    base: "rust",
    changes: [PACKAGE_NAME, rename("Cargo.toml", 'name = "my_ext"', "cargo/wasm-example")],
  },

  "rust-entry-by-hand": {
    base: "rust",
    changes: [
      RUST_SYMBOL,
      change("src/lib.rs", "my_ext_init_c_api", "my_ext_init", "source/entry-name"),
      change("src/lib.rs", "my_ext_init_c_api", "my_ext_duckdb_cpp_init", "source/entry-name"),
      change("src/lib.rs", "unsafe(no_mangle)", "allow(unused)", "source/entry-mangled"),
      change("src/lib.rs", "unsafe(no_mangle)", "other_sdk::export"),
      change("src/lib.rs", "no_mangle", 'export_name = "other_init_c_api"', "source/entry-name"),
    ],
  },
  "rust-entry-in-c-shim": {
    base: "rust",
    changes: [{ ...RUST_SYMBOL, file: "shim/entry.c" }, change("src/lib.rs", "start_in_rust", "other")],
  },
  "rust-entry-in-cfg-attr": { base: "rust", changes: [{ ...RUST_ENTRY, file: "src/entry.rs" }] },
  "rust-entry-macro": { base: "rust", changes: [RUST_SYMBOL, change("src/lib.rs", "_c_api", "", "source/entry-name")] },
  "rust-entry-macro-v2": { base: "rust", changes: [RUST_SYMBOL] },
  "rust-entry-third-party": { base: "rust", changes: [MAKE_NAME, LIB_NAME] },

  "c-entry-custom": { base: "c", changes: C },
  "c-name-in-source": {
    base: "c",
    changes: [rename("src/my_ext.c", "NAME my_ext", "source/entry-name"), { ...C_ENTRY, rule: undefined }],
  },
  "c-output-name": {
    base: "c",
    changes: [
      rename("CMakeLists.txt", "OUTPUT_NAME my_ext", "cmake/target-name"),
      rename("CMakeLists.txt", "NAME=my_ext", "source/entry-name"),
    ],
  },
  "c-vendored-library": { base: "c", changes: C },

  "cpp-entry-beside-leftovers": { base: "cpp", changes: [...CPP, rename("src/my_ext.cpp", "my_ext_init")] },
  "cpp-entry-by-hand": {
    base: "cpp",
    changes: [
      rename("src/my_ext.cpp", "my_ext_duckdb", "source/entry-name"),
      change("src/my_ext.cpp", "_duckdb_cpp_init", "_init", "source/entry-name"),
      change("src/my_ext.cpp", 'extern "C" ', "", "source/entry-mangled"),
    ],
  },
  "cpp-for-two-releases": {
    base: "cpp",
    changes: [
      CPP_BUILDER,
      change("CMakeLists.txt", ' CACHE STRING ""', "", "abi/cxx-standard"),
      change("CMakeLists.txt", " EXCLUDE_FROM_ALL", "", "abi/cmake-removed"),
      change("CMakeLists.txt", "add_executable", "add_extension_dependencies", "abi/cmake-removed"),
      change("src/my_ext.cpp", "// #include", "#include", "abi/header-removed"),
    ],
  },
  "cpp-in-subfolder": {
    base: "cpp",
    without: ["CMakeLists.txt", "extension_config.cmake", "vcpkg.json", "src/my_ext.cpp"],
    changes: [
      { ...LOAD_NAME, file: "plugin/config.cmake" },
      { ...CPP_BUILDER, file: "plugin/CMakeLists.txt" },
      { ...CPP_ENTRY, file: "plugin/entry.cpp" },
    ],
  },
  "cpp-label-differs": { base: "cpp", changes: [...CPP, change("Makefile", "quack", "other")] },
  "cpp-load-by-variable": {
    base: "cpp",
    changes: [rename("extension_config.cmake", "OWN_NAME my_ext", "cmake/load-name"), CPP_TARGET, CPP_ENTRY],
  },
  "cpp-own-cmake-functions": {
    base: "cpp",
    changes: [...CPP, rename("CMakeLists.txt", "build_static_extension(${TARGET_NAME}", "cmake/target-name")],
  },
  "cpp-sources-by-pattern": { base: "cpp", changes: [CPP_BUILDER, CPP_ENTRY] },
};

function setUp(layout, changes = {}) {
  const { base, without = [], links = {} } = LAYOUTS[layout];
  const { [REPORT]: _, ...own } = readFiles(join(LAYOUTS_DIR, layout));
  const removed = Object.fromEntries(without.map((path) => [path, null]));
  const dir = tempDir(withChanges(withChanges(projectFiles(base), { ...removed, ...own }), changes));
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(dir, path));
  return dir;
}

const errorsOf = (findings) => findings.filter(({ severity }) => severity === "error").map(({ rule }) => rule);

test("every folder of fixtures/layouts is tested", () => {
  expect(readdirSync(LAYOUTS_DIR).sort()).toEqual(Object.keys(LAYOUTS).sort());
});

describe.for(Object.keys(LAYOUTS))("%s", (layout) => {
  test("has no error, and gives its expected report", async () => {
    const dir = setUp(layout);
    const findings = await findingsOf(dir);
    expect(errorsOf(findings)).toEqual([]);
    const lines = findings.map(
      ({ file, line, column, severity, rule, message }) =>
        `${relative(dir, file).replaceAll("\\", "/")}:${line}:${column} ${severity} ${rule} ${message}\n`,
    );
    await expect(lines.join("") || "No findings.\n").toMatchFileSnapshot(join(LAYOUTS_DIR, layout, REPORT));
  });

  for (const { file, from, to, rule } of LAYOUTS[layout].changes) {
    test(`'${to}' for '${from}' in ${file} ${rule ? `raises ${rule}` : "is no error"}`, async () => {
      const findings = await findingsOf(setUp(layout, { [file]: [from, to] }), { preset: "registry" });
      expect(errorsOf(findings)).toEqual(rule ? [rule] : []);
    });
  }
});

test("what DuckDB 2.0 refuses in a C++ project is no finding for 1.5", async () => {
  const dir = setUp("cpp-for-two-releases", {
    "extension_config.cmake": ["my_ext", "my_ext DONT_LINK"],
    "CMakeLists.txt": [' CACHE STRING ""', ""],
    "src/my_ext.cpp": ["// #include", "#include"],
  });
  expect(errorsOf(await findingsOf(dir))).toEqual(["abi/cxx-standard", "abi/cmake-removed", "abi/header-removed"]);
  expect(await findingsOf(dir, { duckdb: "v1.5.6" })).toEqual([]);
});

test.for([
  ["v1.5.6", "", ["cmake/target-name"]],
  ["v1.5.6", " DONT_LINK", []],
  ["v2.0.0", "", []],
])("a misnamed archive stops %s with the options '%s' only if DuckDB links it", async ([duckdb, options, errors]) => {
  const dir = setUp("cpp-label-differs", {
    "extension_config.cmake": ["my_ext", `my_ext${options}`],
    "CMakeLists.txt": ["build_", "build_static_extension(other src/my_ext.cpp)\nbuild_"],
  });
  expect(errorsOf(await findingsOf(dir, { duckdb }))).toEqual(errors);
});

import { expect, test } from "vitest";
import { findingsOf, projectDir, projectFiles } from "../support/fixtures.js";
import { times } from "../support/memory-files.js";

/** Just under the largest file that is read. Anything quadratic in it outlasts the test's time limit. */
const SIZE = 1_000_000;

const filled = (unit, size = SIZE) => unit.repeat(size / unit.length);
const numbered = (make, size = SIZE) => times(Math.floor(size / make(99_999).length), make).join("");

const doubling = (assign) => times(200, (level) => assign(`V${level + 1}`, `V${level}`)).join("");
const WIDE = filled("a ", 18_000);

/** The text to add to the end of a project's file. */
const HOSTILE = {
  "rust Makefile": {
    "spaces and backslashes": `A = ${filled(" ", SIZE / 2)}b${filled("\\", SIZE / 4)}c${filled(" \\\n", SIZE / 4)}\n`,
    "nested references": `A := ${filled("$(", SIZE / 2)}${filled(")", SIZE / 4)}`,
    "nested conditionals": filled("ifdef A\n", SIZE / 2) + filled("endif\n", (SIZE * 3) / 8),
    "quotes in a condition": `ifeq ${filled('"a" ')}\nendif`,
    "doubling variables": `V0 = a\n${doubling((next, last) => `${next} = $(${last})$(${last})\n`)}A := $(V200)`,
    "a wide value, often used": `W = ${WIDE}\n${filled("$(W): $(W)\n", SIZE / 2)}`,
    "many targets in one rule": `${numbered((n) => `t${n} `, SIZE / 3)}: ${filled("a ", SIZE / 9)}\n${filled("\ta\n", SIZE / 9)}`,
    "a long command": `release:\n\techo cargo ${filled("/release/lib")}`,
  },
  "cpp CMakeLists.txt": {
    brackets: `a${filled("(", SIZE / 2)}[${filled("=", SIZE / 4)} ${filled("${", SIZE / 4)}`,
    quotes: `a(${filled('b"')}`,
    "a growing list": filled("list(APPEND A b)\nlist(REMOVE_ITEM A c)\n", SIZE / 4),
    "nested blocks": filled("function(a)\nif(b)\n", SIZE / 2),
    "doubling variables": `set(V0 a)\n${doubling((next, last) => `set(${next} \${${last}} \${${last}})\n`)}`,
    "a wide value, often used": `set(W ${WIDE})\na(${filled("${W} ", SIZE / 2)})`,
  },
  "c CMakeLists.txt": {
    "many libraries": numbered(
      (n) => `add_library(a${n} SHARED)\nset_target_properties(a${n} PROPERTIES OUTPUT_NAME b)\n`,
    ),
    "a deep path": `add_subdirectory(${filled("a/", 100_000)})`,
  },
  "rust Cargo.toml": {
    "many features": `${numbered((n) => `d${n}="1"\n`, SIZE / 6)}[features]\ndefault=[${numbered((n) => `"d${n}/a",`, SIZE / 6)}]`,
  },
  "rust src/lib.rs": {
    "a long comment in a callback": `extern "C" fn a() { catch_unwind(); . | /*${filled("a")}*/ }`,
    "conditions on nothing": `${filled("#[cfg(a)]", SIZE / 4)}${filled("os::unix ", SIZE / 4)}`,
    "nested comments": `// duckdb_entrypoint\n${filled("/*")}`,
    "unclosed entry points": filled('#[duckdb_entrypoint_c_api(extern "C" fn a_init_c_api(', SIZE / 2),
    "unclosed closures": `extern "C" fn a() { catch_unwind(); ${filled("(|a|{", SIZE / 2)}`,
  },
  "c src/my_ext.c": {
    "spaces and blank lines": `#define${filled(" ", SIZE / 2)}${filled("\n", SIZE / 2)}// duckdb_vector_reference_value`,
    "many entry points": filled("DUCKDB_EXTENSION_ENTRYPOINT(a_init_c_api(", SIZE / 2),
    "nested conditions": filled("#if A\nduckdb_vector_reference_value(\n"),
    "one long word": `// _init_c_api duckdb_vector_reference_value\n${filled("duckdb_")}`,
  },
  "cpp src/my_ext.cpp": {
    "many variables": `// FlatVector::GetData\nauto d = FlatVector::GetData<int>(v); ${numbered((n) => `int v${n}; v${n}[0] = 1;`, SIZE / 2)}`,
    "one name in many scopes": `auto d = FlatVector::GetData<int>(v); ${filled("{int a;} a[0] = 1;", SIZE / 2)}`,
    "braces after brackets": `void F() { c.SetCardinality(1); } ${filled("a()(a):", SIZE / 8)}${filled("a):{", SIZE / 4)}`,
  },
  "c test/sql/other.test": { "blank lines": filled("\n") },
  "c LICENSE": { "one phrase over and over": filled("redistribution and use in source and binary forms ") },
  "c .gitmodules": { "many sections": numbered((n) => `[submodule]\npath=a${n}\nurl=../a\n`) },
};

for (const [where, texts] of Object.entries(HOSTILE)) {
  const [flavour, path] = where.split(" ");
  test.for(Object.keys(texts))(
    `${path} of a ${flavour} project, with %s, is read to the end and has no error`,
    async (name) => {
      const dir = projectDir(flavour, { [path]: `${projectFiles(flavour)[path] ?? ""}${texts[name]}\n` });
      const errors = (await findingsOf(dir)).filter(({ severity }) => severity === "error");
      expect(errors).toEqual([]);
    },
  );
}

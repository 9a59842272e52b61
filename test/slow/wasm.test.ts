import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { WASM_RELEASES } from "../../src/ecosystem/wasm-releases.js";
import { missingWasmImports } from "../../src/engines/wasm-imports.js";
import { C_TOOLS, expectRun, generate, greets, rowOf } from "../support/faulty-project.js";
import { tempDir, writeFiles } from "../support/files.js";
import { CROSS_TOOLS } from "../support/libraries.js";
import { duckext, mustRun, TEST_ENV } from "../support/run.js";
import { query } from "../support/sqllogic.js";
import { needs } from "../support/tools.js";

const [{ duckdb: NEWEST }] = WASM_RELEASES;
const IN_WASM = ["test", "--platform", "wasm_eh"];

vi.stubEnv("DUCKEXT_CACHE_DIR", TEST_ENV.DUCKEXT_CACHE_DIR);

function edit(dir, file, from, to) {
  writeFiles(dir, { [file]: readFileSync(join(dir, file), "utf8").replace(from, to) });
}

test("every C starter passes in each DuckDB-Wasm, which says what it holds", (context) => {
  needs(context, ...C_TOOLS, "large-downloads");
  const result = duckext([...IN_WASM, "--duckdb", "all"], { cwd: generate("c", "scalar,table,aggregate,cast,macro") });
  expectRun(result, 0);
  for (const { duckdb } of WASM_RELEASES) {
    expect(result.stderr).toContain(`DuckDB-Wasm, which holds DuckDB ${duckdb}`);
    expect(rowOf(result.stdout, duckdb)).toBe("6 0 0 ok - ok ok");
  }
});

test("a trap is pinned to its record, a missing import is named, and what needs a download is skipped", (context) => {
  needs(context, ...C_TOOLS, "large-downloads");
  const cwd = generate("c", "scalar");
  const copy = (value) => `statement ok\nCOPY (SELECT ${value} AS n) TO '__TEST_DIR__/n.csv'\n\n`;
  writeFiles(cwd, {
    "test/own/a.test": greets("crash"),
    "test/own/b.test": copy(1) + copy(2) + query("FROM '__TEST_DIR__/n.csv'", "2") + query("SELECT 'ab'", "<REGEX>:b"),
    "test/own/c.test": query("SELECT '1'::JSON", "1"),
  });
  edit(cwd, "src/scalar_greet.c", "const size_t size =", "if (name_size == 5) __builtin_trap();\n$&");
  const trapped = duckext([...IN_WASM, "test/own"], { cwd });
  expectRun(trapped, 1, "FAIL test/own/a.test:3", "DuckDB crashed", "unreachable", "skip test/own/c.test");
  expect(rowOf(trapped.stdout, NEWEST)).toMatch(/^1 1 1 /);

  edit(cwd, "src/scalar_greet.c", "__builtin_trap();", "{ void inflate_it(void); inflate_it(); }");
  expectRun(duckext([...IN_WASM, "test/own/b.test"], { cwd }), 1, "imports `inflate_it`, which nothing supplies");
});

test("a module for wasm_threads starts in a shared memory, and one for wasm_eh cannot", (context) => {
  needs(context, ...C_TOOLS, "large-downloads");
  const cwd = generate("c", "scalar");
  edit(cwd, "src/scalar_greet.c", "const size_t size =", "static _Thread_local volatile int calls;\ncalls++;\n$&");
  const start = (platform) => {
    const built = duckext(["build", "--platform", platform], { cwd });
    expectRun(built, 0);
    const path = join(cwd, built.stdout.trim());
    expect(missingWasmImports(path, platform)).toEqual([]);
    const module = new WebAssembly.Module(readFileSync(path));
    const supplies = {
      // As DuckDB-Wasm makes it.
      memory: () => new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true }),
      table: () => new WebAssembly.Table({ initial: 100, element: "anyfunc" }),
      global: (name) => new WebAssembly.Global({ value: "i32", mutable: !name.endsWith("_base") }, 0),
      function: () => () => 4096,
    };
    const imports = {};
    for (const { module: from, name, kind } of WebAssembly.Module.imports(module))
      imports[from] = { ...imports[from], [name]: supplies[kind](name) };
    return new WebAssembly.Instance(module, imports).exports;
  };
  expect(start("wasm_threads")._emscripten_tls_init()).toBe(4096);
  expect(() => start("wasm_eh")).toThrow(/shared/);
});

test.for(["wasm_mvp", "wasm_eh", "wasm_threads"])("%s lacks no weak symbol, and none of libc", (platform, context) => {
  needs(context, ...CROSS_TOOLS, "large-downloads");
  const cwd = tempDir({
    "a.c": `int absent(void), rand(void), emscripten_run_script_int(char *); extern int absent_data;
      __attribute__((weak)) int optional(void);
      int entry(void) { return absent() + absent_data + rand() + emscripten_run_script_int(0) + optional(); }`,
  });
  const link = "-Wl,--experimental-pic,-shared,--no-entry,--export=entry,--allow-undefined";
  mustRun("clang", ["--target=wasm32-unknown-emscripten", "-fPIC", "-c", "a.c"], { cwd });
  mustRun("clang", ["--target=wasm32", "-nostdlib", link, "a.o", "-o", "a.wasm"], { cwd });
  expect(missingWasmImports(join(cwd, "a.wasm"), platform).sort()).toEqual(["absent", "absent_data"]);
});

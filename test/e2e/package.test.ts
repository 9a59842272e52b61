import { linkSync, mkdirSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { appendFooter, readFooter } from "../../src/binary/footer.js";
import { hostPlatform } from "../../src/binary/platform.js";
import { tempDir, writeFiles } from "../support/files.js";
import { CROSS_TOOLS, compileLibrary, crossCompile } from "../support/libraries.js";
import { duckext } from "../support/run.js";
import { needs, queryDuckdb } from "../support/tools.js";

const OUTPUT = "probe.duckdb_extension";
const STAMP = { abiType: "CPP", extensionVersion: "v0.3.0", duckdbVersion: "v1.5.6", platform: "osx_arm64" };
const FLAGS = "--abi-type CPP --extension-version v0.3.0 --duckdb-version v1.5.6 --platform osx_arm64".split(" ");

const compiled = new Map();

function library(context, symbol = "probe_init_c_api") {
  needs(context, "cc");
  if (!compiled.has(symbol)) compiled.set(symbol, compileLibrary(`_Bool ${symbol}(void) { return 1; }`));
  return compiled.get(symbol);
}

function pack(files, ...args) {
  const cwd = typeof files === "string" ? files : tempDir(files);
  const read = (file = OUTPUT) => readFileSync(join(cwd, file));
  return { ...duckext(["package", ...args], { cwd }), cwd, read };
}

test("with no flag and no project, the entry point names a file that DuckDB loads", (context) => {
  needs(context, "python", "v1.4.5");
  const { status, stdout, cwd } = pack({ "a.out": library(context) }, "a.out");
  expect({ status, stdout }).toEqual({ status: 0, stdout: `${OUTPUT}\n` });
  const [load] = queryDuckdb("v1.4.5", [`LOAD '${join(cwd, OUTPUT)}'`]);
  expect(load.error).toBeUndefined();
});

test.for([[["out/x.duckdb_extension"]], [["-o", "out/x.duckdb_extension"]]])(
  "the flags are stamped as given on %j, with a warning when that cannot load",
  ([output], context) => {
    const { status, stderr, read } = pack({ "lib.so": library(context) }, "lib.so", ...output, ...FLAGS);
    expect(status).toBe(0);
    expect(read("out/x.duckdb_extension").equals(appendFooter(library(context), STAMP))).toBe(true);
    expect(read("lib.so").equals(library(context))).toBe(true);
    expect(stderr).toContain("warning binary/missing-entry");
  },
);

test("the project gives the defaults, and a flag wins over it", (context) => {
  const project = tempDir({
    "lib.so": library(context),
    "description.yml": "extension:\n  name: probe\n  version: 3.1.4\n",
    Makefile: `EXTENSION_NAME=probe\nUSE_UNSTABLE_C_API=1\nTARGET_DUCKDB_VERSION=v1.4.5
include extension-ci-tools/makefiles/c_api_extensions/base.Makefile
release: build_extension_with_metadata_release\n`,
  });
  expect(readFooter(pack(project, "lib.so").read())).toEqual({
    abiType: "C_STRUCT_UNSTABLE",
    duckdbVersion: "v1.4.5",
    extensionVersion: "3.1.4",
    platform: hostPlatform(),
    signed: false,
  });
  expect(readFooter(pack(project, "lib.so", "--abi-type", "C_STRUCT").read()).duckdbVersion).toBe("v1.2.0");
});

test("another kind of project's Makefile is no obstacle", (context) => {
  const { status, stdout } = pack({ "lib.so": library(context), Makefile: "all:\n" }, "lib.so");
  expect({ status, stdout }).toEqual({ status: 0, stdout: `${OUTPUT}\n` });
});

test("the release of a C++ library is never guessed", (context) => {
  const files = { "lib.so": library(context, "probe_duckdb_cpp_init") };
  expect(pack(files, "lib.so")).toMatchObject({ status: 2, stderr: expect.stringContaining("--duckdb-version") });
  expect(readFooter(pack(files, "lib.so", "--duckdb-version", "v2.0.0").read()).abiType).toBe("CPP");
});

test("the platform is the library's own, and must be given for wasm", (context) => {
  needs(context, ...CROSS_TOOLS);
  const windows = pack({ "x.dll": crossCompile("windows_arm64", "probe_init_c_api") }, "x.dll");
  expect(readFooter(windows.read()).platform).toBe("windows_arm64");
  const files = { "x.wasm": crossCompile("wasm_eh", "probe_init_c_api") };
  expect(pack(files, "x.wasm")).toMatchObject({ status: 2, stderr: expect.stringContaining("Give --platform") });
  expect(pack(files, "x.wasm", "--platform", "wasm_eh").stdout).toBe(`${OUTPUT}.wasm\n`);
});

test("the output is replaced by rename, so that a process that has it open keeps the old bytes", (context) => {
  const { cwd, read } = pack({ "lib.so": library(context) }, "lib.so", "--extension-version", "old");
  linkSync(join(cwd, OUTPUT), join(cwd, "held"));
  pack(cwd, "lib.so", "--extension-version", "new");
  expect([read("held"), read()].map((bytes) => readFooter(bytes).extensionVersion)).toEqual(["old", "new"]);
  expect(readdirSync(cwd).sort()).toEqual(["held", "lib.so", OUTPUT]);
});

test.for([
  ["a value over 32 bytes", ["lib.so", "--extension-version", "f".repeat(40)], "takes 40 bytes"],
  ["an unknown ABI type", ["lib.so", "--abi-type", "RUST"], "C_STRUCT_UNSTABLE"],
  ["a second stamp", ["stamped.so"], "already has a footer"],
  ["a compressed library", ["lib.so.gz"], "is compressed"],
  ["a text file", ["notes.txt"], "not a shared library"],
  ["a missing library", ["absent.so"], "There is no file absent.so"],
  ["a library past the limit", ["huge.so"], "larger than 1 GiB"],
  ["to overwrite another file", ["lib.so", "notes.txt"], "exists and is not an extension"],
  ["to overwrite the library", ["lib.so", "lib.so"], "exists and is not an extension"],
  ["a folder as the output", ["lib.so", "folder"], "is not a file"],
])("it refuses %s, and changes nothing", ([, args, message], context) => {
  const bytes = library(context);
  const files = {
    "lib.so": bytes,
    "lib.so.gz": gzipSync(bytes),
    "stamped.so": appendFooter(bytes, STAMP),
    "notes.txt": Buffer.from("mine"),
    [OUTPUT]: Buffer.from("the last good build"),
  };
  const cwd = writeFiles(tempDir(files), { "huge.so": "" });
  truncateSync(join(cwd, "huge.so"), 1024 ** 3 + 1);
  mkdirSync(join(cwd, "folder"));
  const { status, stderr, read } = pack(cwd, ...args);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(stderr).toContain("help: ");
  expect(readdirSync(cwd)).toHaveLength(7);
  for (const [file, content] of Object.entries(files)) expect(read(file).equals(content), file).toBe(true);
});

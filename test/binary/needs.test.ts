import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseExtension } from "../../src/binary/extension.js";
import { appendFooter } from "../../src/binary/footer.js";
import { lastingFindings } from "../../src/binary/inspect.js";
import { readLibrary } from "../../src/binary/library.js";
import { hostPlatform, likeliestPlatform } from "../../src/binary/platform.js";
import { findProblems } from "../../src/binary/problems.js";
import { tempDir } from "../support/files.js";
import { projectDir } from "../support/fixtures.js";
import { CROSS_TOOLS, compileForGlibc, compileLibrary, crossCompile } from "../support/libraries.js";
import { needsLinux } from "../support/native-projects.js";
import { duckext } from "../support/run.js";
import { needs } from "../support/tools.js";

const STAMP = { abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "0.1.0" };

/** A library for `platform` that needs another, called `name`. */
function needing(platform, name) {
  const dir = tempDir({ "user.c": "int other(void);\nint user(void) { return other(); }" });
  const linked = join(dir, "other.lib");
  const naming = {
    linux: [`-Wl,-soname,${name}`],
    osx: [`-Wl,-install_name,${name}`],
    windows: [`-Wl,-implib:${linked}`],
  };
  const other = crossCompile(platform, "other", ...naming[platform.split("_")[0]]);
  const input = readdirSync(dir).includes("other.lib") ? linked : join(tempDir({ "other.so": other }), "other.so");
  return crossCompile(platform, "my_ext_init_c_api", join(dir, "user.c"), input);
}

const faultsOf = (bytes, platform) =>
  findProblems(parseExtension("my_ext.duckdb_extension", appendFooter(bytes, { ...STAMP, platform }))).map(
    ({ fault }) => fault,
  );

test.for([
  ["linux_arm64", "libgomp.so.1", "libstdc++.so.6"],
  ["osx_arm64", "/opt/homebrew/lib/libssl.3.dylib", "/usr/lib/libc++.1.dylib"],
])("on %s, needing %s is a warning, and %s is not", ([platform, rare, usual], context) => {
  needs(context, ...CROSS_TOOLS);
  expect(faultsOf(needing(platform, rare), platform)).toEqual(["needs-library"]);
  expect(faultsOf(needing(platform, usual), platform)).toEqual([]);
});

test.for(["_duckdb.cpython-311-x86_64-linux-gnu.so", "_duckdb.abi3.so", "libduckdb.so"])(
  "needing %s, as a C++ file from `build` does, is no warning",
  (name, context) => {
    needs(context, ...CROSS_TOOLS);
    expect(faultsOf(needing("linux_amd64", `/cache/${name}`), "linux_amd64")).toEqual([]);
  },
);

test.for([
  ["2.28", "statx", [], []],
  ["2.3.4", "realpath", [], []],
  ["2.34", "dlopen", ["new-glibc"], []],
  ["2.36", "arc4random_uniform", ["new-glibc"], [expect.stringMatching(/glibc 2\.36.*`arc4random_uniform`/)]],
])("glibc %s for %s gives %j", ([version, name, faults, inTheRegistryToo], context) => {
  needsLinux(context);
  needs(context, "cc");
  const library = compileForGlibc(version, name);
  expect(faultsOf(library, hostPlatform())).toEqual(faults);
  const file = "my_ext.duckdb_extension";
  const dir = tempDir({ [file]: appendFooter(library, { ...STAMP, platform: hostPlatform() }) });
  expect(lastingFindings(join(dir, file)).map(({ message }) => message)).toEqual(inTheRegistryToo);
});

test.for([
  [[], ["unshared-memory"]],
  [["-matomics", "-mbulk-memory", "-Wl,--shared-memory,--max-memory=131072"], []],
])("a module that is linked with %j has the faults %j on wasm_threads", ([flags, faults], context) => {
  needs(context, ...CROSS_TOOLS);
  const module = crossCompile("wasm_eh", "my_ext_init_c_api", "-Wl,--import-memory,--import-table", ...flags);
  expect(faultsOf(module, "wasm_threads")).toEqual(faults);
});

test("a DLL's imports are read", (context) => {
  needs(context, ...CROSS_TOOLS);
  const library = needing("windows_amd64", "library.out");
  expect([readLibrary(library).needs, faultsOf(library, "windows_amd64")]).toEqual([
    ["library.out"],
    ["needs-library"],
  ]);
});

test.for(["libc.so", "libc.musl-x86_64.so.1"])("a library that needs %s is for musl", (name, context) => {
  needs(context, ...CROSS_TOOLS);
  const library = needing("linux_amd64", name);
  expect(likeliestPlatform(readLibrary(library))).toBe("linux_amd64_musl");
  expect([faultsOf(library, "linux_amd64"), faultsOf(library, "linux_amd64_musl")]).toEqual([["wrong-machine"], []]);
});

test("inspect takes the project's newest build, and says so when there is none", (context) => {
  needs(context, "cc");
  const file = appendFooter(compileLibrary("int my_ext_init_c_api(void) { return 1; }"), {
    ...STAMP,
    platform: hostPlatform(),
  });
  const [older, newer] = ["release", "debug"].map((profile) => `build/${profile}/my_ext.duckdb_extension`);
  const dir = projectDir("c", { [older]: file, [newer]: file });
  utimesSync(join(dir, older), 1, 1);
  expect(JSON.parse(duckext(["inspect", "--format=json"], { cwd: join(dir, "src") }).stdout).path).toBe(`../${newer}`);
  expect(duckext(["inspect"], { cwd: projectDir("c") })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("duckext build"),
  });
});

import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseExtension } from "../../src/binary/extension.js";
import { appendFooter } from "../../src/binary/footer.js";
import { inspectExtension } from "../../src/binary/inspect.js";
import { readLibrary } from "../../src/binary/library.js";
import { findProblems } from "../../src/binary/problems.js";
import { tempDir } from "../support/files.js";
import { CROSS_PLATFORMS, CROSS_TOOLS, crossCompile } from "../support/libraries.js";
import { seededRandom } from "../support/random.js";
import { duckext, mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

const FILE = "probe.duckdb_extension";
const STAMP = { abiType: "C_STRUCT", duckdbVersion: "v1.2.0", extensionVersion: "v0.1.0", platform: "linux_amd64" };

const built = new Map();

function library(context, platform = "linux_amd64", symbol = "probe_init_c_api") {
  const key = `${platform} ${symbol}`;
  if (!built.has(key)) {
    needs(context, ...CROSS_TOOLS);
    built.set(key, crossCompile(platform, symbol));
  }
  return built.get(key);
}

const stamp = (bytes, changes = {}) => appendFooter(bytes, { ...STAMP, ...changes });
const problems = (bytes, file = FILE) => findProblems(parseExtension(file, bytes));
const faults = (bytes, file) => problems(bytes, file).map(({ fault }) => fault);
const inspect = (bytes, args = [], file = FILE) =>
  duckext(["inspect", file, ...args], { cwd: tempDir({ [file]: bytes }) });

describe.for(CROSS_PLATFORMS)("a library for %s", (platform) => {
  test("shows its exported entry point, and no hidden or imported one", (context) => {
    const dir = tempDir({ [FILE]: stamp(library(context, platform), { platform }) });
    expect(inspectExtension(join(dir, FILE))).toMatchObject({
      entry: { exported: ["probe_init_c_api"] },
      findings: [],
      loadsIn: { release: "v1.2.0", andLater: true },
    });
  });

  test("fits no other system or machine", (context) => {
    const others = CROSS_PLATFORMS.filter((other) => !other.startsWith(platform) && !platform.startsWith(other));
    for (const other of others) {
      expect(faults(stamp(library(context, platform), { platform: other })), other).toEqual(["wrong-machine"]);
    }
  });

  test("has no entry point under another file name", (context) => {
    const [problem] = problems(stamp(library(context, platform), { platform }), "renamed.duckdb_extension");
    expect(problem.message).toBe("DuckDB calls `renamed_init_c_api`, but the library exports `probe_init_c_api`.");
    expect(problem.help).toContain("`probe.duckdb_extension`");
  });

  test("is reported wherever it is cut off", (context) => {
    const whole = stamp(library(context, platform), { platform });
    for (let length = 4; length < whole.length; length += 1 + (length >> 4)) {
      expect(faults(whole.subarray(0, length)).join(), `${length} bytes`).toMatch(/^(cut-off|missing-footer)$/);
    }
    expect(faults(stamp(library(context, platform).subarray(0, 30), { platform }))).toEqual(["cut-off"]);
  });

  test("is read to the end whatever its bytes are changed to", (context) => {
    const { below, pick } = seededRandom(64);
    for (let round = 0; round < 400; round++) {
      const bytes = Buffer.from(library(context, platform));
      for (let count = 0; count < 8; count++) {
        bytes[4 + below(pick([200, bytes.length - 4]))] = pick([0, 255, below(256)]);
      }
      expect(["shared", "cut-off", "foreign"]).toContain(readLibrary(bytes).kind);
    }
  });
});

function universal(...slices) {
  const header = Buffer.alloc(8 + 20 * slices.length);
  header.writeUInt32BE(0xcafebabe);
  header.writeUInt32BE(slices.length, 4);
  let offset = header.length;
  for (const [index, slice] of slices.entries()) {
    header.writeUInt32BE(offset, 16 + 20 * index);
    header.writeUInt32BE(slice.length, 20 + 20 * index);
    offset += slice.length;
  }
  return Buffer.concat([header, ...slices]);
}

test("a universal binary fits both macOS platforms, and needs the entry point in each slice", (context) => {
  const intel = library(context, "osx_amd64");
  const both = universal(intel, library(context, "osx_arm64"));
  expect(faults(stamp(both, { platform: "osx_amd64" }))).toEqual([]);
  expect(faults(stamp(both, { platform: "osx_arm64" }))).toEqual([]);
  const uneven = universal(intel, library(context, "osx_arm64", "unrelated"));
  expect(faults(stamp(uneven, { platform: "osx_arm64" }))).toEqual(["missing-entry"]);
});

test("an object file is not a shared library", (context) => {
  needs(context, "cc");
  const cwd = tempDir({ "a.c": "int probe_init_c_api(void) { return 1; }" });
  mustRun("cc", ["-c", "a.c", "-o", "a.o"], { cwd });
  expect(problems(readFileSync(join(cwd, "a.o")))[0].message).toContain("a program or object file");
});

test.for([
  ["probe_init_c_api", { abiType: "C_STRUCT_UNSTABLE", duckdbVersion: "v2.0.0" }, "missing-entry", "C_STRUCT v1.5.6"],
  ["probe_init_c_api", { abiType: "CPP", duckdbVersion: "v2.0.0" }, "missing-entry", "--abi-type C_STRUCT"],
  ["probe_init_c_api_v2", {}, "missing-entry", "C_STRUCT_UNSTABLE"],
  ["probe_duckdb_cpp_init", {}, "missing-entry", "--abi-type CPP"],
  ["probe_init", { abiType: "CPP", duckdbVersion: "v1.4.5" }, "missing-entry", "DUCKDB_CPP_EXTENSION_ENTRY(probe,"],
  ["probe_init", { abiType: "CPP", duckdbVersion: "v1.3.2" }, "other-release", "v2.0.0, v1.5.6, v1.4.5"],
  ["probe_duckdb_cpp_init", { abiType: "", duckdbVersion: "0a1b2c3d4e" }, "other-release", "v2.0.0"],
  ["probe_duckdb_cpp_init", { abiType: "CPP", duckdbVersion: "2.0.0" }, "refused-version", "--duckdb-version v2.0.0"],
  ["unrelated", {}, "missing-entry", "C linkage"],
  ["probe_init_c_api", { duckdbVersion: "v2.0.0" }, "refused-version", "not a release"],
  ["probe_init_c_api", { abiType: "RUST" }, "unknown-abi", "C_STRUCT, C_STRUCT_UNSTABLE, CPP"],
  ["probe_init_c_api", { platform: "linux_amd65" }, "unknown-platform", "--platform linux_amd64"],
])("%s stamped %j is %s", ([symbol, changes, fault, cure], context) => {
  expect(problems(stamp(library(context, "linux_amd64", symbol), changes))).toMatchObject([
    { fault, help: expect.stringContaining(cure) },
  ]);
});

describe("duckext inspect", () => {
  test("prints the footer and each release's verdict", (context) => {
    const bytes = stamp(library(context), { duckdbVersion: "v1.5.6" });
    const { status, stdout } = inspect(bytes);
    expect(status).toBe(0);
    expect(stdout.replace(String(bytes.length), "N")).toMatchInlineSnapshot(`
      "probe.duckdb_extension
        Extension    probe
        Version      v0.1.0
        Platform     linux_amd64
        ABI type     C_STRUCT
        C API        v1.5.6
        File         ELF, amd64, N bytes
        Entry point  probe_init_c_api
        Signature    unsigned (needs allow_unsigned_extensions)
        Loads in     DuckDB v1.5.6 and later

        v2.0.0       loads
        v1.5.6       loads
        v1.4.5       refuses: its stable C API is v1.2.0, which does not cover \`v1.5.6\`
      "
    `);
  });

  test("reads a signed and compressed file as JSON", (context) => {
    const bytes = stamp(library(context));
    const signed = gzipSync(bytes.fill(0xab, bytes.length - 256));
    const { status, stdout } = inspect(signed, ["--format", "json"], `${FILE}.gz`);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      name: "probe",
      compressed: true,
      signed: true,
      size: bytes.length,
      format: "ELF",
      machines: ["amd64"],
      footer: STAMP,
    });
  });

  test("fails when the release that --duckdb names refuses the file", (context) => {
    const bytes = stamp(library(context), { duckdbVersion: "v1.5.6" });
    expect(inspect(bytes, ["--duckdb", "1.5.6"]).status).toBe(0);
    expect(inspect(bytes, ["--duckdb", "1.5.5"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("DuckDB v1.5.5 refuses the file"),
    });
    expect(inspect(bytes, ["--duckdb", "soon"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("`soon` is not a DuckDB release"),
    });
  });

  test("lets no footer steer the terminal", (context) => {
    const bytes = stamp(library(context), { extensionVersion: "@@[2J", platform: "@@[2J", duckdbVersion: "@@[2J" });
    const { stdout } = inspect(Buffer.from(bytes.toString("latin1").replaceAll("@@[", "\x1b\n["), "latin1"));
    expect(stdout).toContain("\\u001b\\n[2J");
    expect(stdout).not.toContain("\x1b");
  });

  test.for([
    ["an empty file", () => "", "it is empty"],
    ["a web page", () => "<html>404</html>".repeat(100), "not ELF, Mach-O, PE or WebAssembly"],
    ["a bare library", (bytes) => bytes, "has no DuckDB footer"],
    ["half a file", (bytes) => stamp(bytes).subarray(0, bytes.length / 2), "cut off or damaged"],
    ["half a gzip file", (bytes) => gzipSync(stamp(bytes)).subarray(0, 100), "gzip file that is cut off"],
  ])("says what is wrong with %s", ([, make, message], context) => {
    const { status, stdout, stderr } = inspect(make(library(context)));
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^error: .*\nhelp: .*\n$/);
  });

  test("refuses a missing file, a folder, and a file past the limit", () => {
    const cwd = tempDir({ huge: "" });
    truncateSync(join(cwd, "huge"), 1024 ** 3 + 1);
    for (const [path, message] of [
      ["absent", "There is no file absent"],
      [".", "is not a file"],
      ["huge", "larger than 1 GiB"],
    ]) {
      expect(duckext(["inspect", path], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(message),
      });
    }
  });
});

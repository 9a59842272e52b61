import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "./files.js";
import { mustRun } from "./run.js";

/** What `crossCompile` takes, for `needs`. */
export const CROSS_TOOLS = ["clang", "ld.lld"];

const MACOS_LINK = ["-shared", "-Wl,-undefined,dynamic_lookup", "-mlinker-version=600"];

const TARGETS = {
  linux_amd64: ["x86_64-linux-gnu", "-shared", "-fPIC"],
  linux_arm64: ["aarch64-linux-gnu", "-shared", "-fPIC"],
  osx_amd64: ["x86_64-apple-macos11", ...MACOS_LINK],
  osx_arm64: ["arm64-apple-macos11", ...MACOS_LINK],
  windows_amd64: ["x86_64-pc-windows-msvc", "-shared", "-Wl,-noentry"],
  windows_amd64_mingw: ["x86_64-w64-windows-gnu", "-shared", "-Wl,--entry=internal_init_c_api"],
  windows_arm64: ["aarch64-pc-windows-msvc", "-shared", "-Wl,-noentry"],
  wasm_eh: ["wasm32", "-Wl,--no-entry,--export-dynamic,--allow-undefined"],
};

export const CROSS_PLATFORMS = Object.keys(TARGETS);

/** A real library for `platform` that exports `symbol`, beside a hidden and an imported look-alike. */
export function crossCompile(platform, symbol, ...more) {
  const dir = tempDir({
    "library.c": `
      #ifdef _WIN32
      #define EXPORT __declspec(dllexport)
      static int imported_init_c_api(void) { return 1; }
      #else
      #define EXPORT __attribute__((visibility("default")))
      EXPORT int imported_init_c_api(void);
      #endif
      int internal_init_c_api(void) { return imported_init_c_api(); }
      EXPORT int ${symbol}(void) { return internal_init_c_api(); }`,
  });
  const [target, ...flags] = TARGETS[platform];
  const linker = platform.startsWith("wasm") ? [] : ["-fuse-ld=lld"];
  const common = ["-nostdlib", "-fvisibility=hidden", "library.c", "-o", "library.out"];
  mustRun("clang", [`--target=${target}`, ...linker, ...flags, ...common, ...more], { cwd: dir });
  return readFileSync(join(dir, "library.out"));
}

/** A library for this machine, from one C file. */
export function compileLibrary(source, ...flags) {
  const dir = tempDir({ "library.c": source });
  mustRun("cc", ["-shared", "-fPIC", ...flags, "library.c", "-o", "library.out"], { cwd: dir });
  return readFileSync(join(dir, "library.out"));
}

/** A library for this machine that needs a shared library called `name`, and no other. */
export function compileNeeding(name, source) {
  const other = compileLibrary("int other(void) { return 1; }", "-nostdlib", `-Wl,-soname,${name}`);
  return compileLibrary(source, "-nostdlib", "-Wl,--no-as-needed", join(tempDir({ "other.so": other }), "other.so"));
}

/** The extension my_ext for this machine. It calls `name`, which a stand-in for glibc has had since `version`. */
export function compileForGlibc(version, name) {
  const script = join(tempDir({ versions: `GLIBC_${version} { global: *; };` }), "versions");
  const flags = ["-nostdlib", "-fno-builtin"];
  const naming = [`-Wl,-soname,libc.so.6,--version-script=${script}`];
  const libc = join(
    tempDir({ "c.so": compileLibrary(`int ${name}(void) { return 1; }`, ...flags, ...naming) }),
    "c.so",
  );
  const source = `int ${name}(void);\nint my_ext_init_c_api(void) { return ${name}(); }`;
  return compileLibrary(source, ...flags, "-Wl,--no-as-needed", libc);
}

/** The smallest wasm module that passes for the extension my_ext. The memory that it imports is not shared. */
export function wasmSideModule() {
  const sized = (bytes) => [bytes.length, ...bytes];
  const name = (text) => sized([...Buffer.from(text)]);
  return Buffer.from([
    ...Buffer.from("\0asm\x01\0\0\0"),
    ...[1, ...sized([1, 0x60, 0, 0])],
    ...[2, ...sized([1, ...name("env"), ...name("memory"), 2, 0, 0])],
    ...[3, ...sized([1, 0])],
    ...[7, ...sized([1, ...name("my_ext_init_c_api"), 0, 0])],
    ...[10, ...sized([1, ...sized([0, 0x0b])])],
  ]);
}

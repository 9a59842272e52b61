/** What the registry's job for each platform is like, and how a build file or a source file can ask. */

const TRAITS: Readonly<Record<string, string>> = {
  linux_amd64: "linux unix amd64 gcc manylinux",
  linux_arm64: "linux unix arm64 gcc manylinux",
  linux_amd64_musl: "linux unix amd64 gcc musl",
  linux_arm64_musl: "linux unix arm64 gcc musl",
  osx_amd64: "osx unix amd64 clang",
  osx_arm64: "osx unix arm64 clang",
  windows_amd64: "windows amd64 msvc",
  windows_amd64_mingw: "windows amd64 gcc mingw",
  windows_arm64: "windows arm64 msvc",
  wasm_mvp: "wasm unix clang",
  wasm_eh: "wasm unix clang",
  wasm_threads: "wasm unix clang",
};

/** Words of the table above, or names of platforms, with spaces between them. A platform needs only one to match. */
export type Traits = string;

export const EVERYWHERE: Traits = "unix windows";

export const hasTrait = (platform: string, traits: Traits): boolean =>
  traits.split(" ").some((trait) => trait === platform || TRAITS[platform]?.split(" ").includes(trait));

type Choices = Readonly<Record<string, Traits>>;

/** The first of some values whose traits the platform has. */
const chosen = (platform: string, choices: Choices): string | undefined =>
  Object.keys(choices).find((value) => hasTrait(platform, choices[value] ?? ""));

/** Where the compiler defines a macro. */
const MACROS: readonly (readonly [Traits, string])[] = [
  ["windows", "_WIN32 _WIN64 WIN32"],
  ["msvc", "_MSC_VER _MSC_FULL_VER"],
  ["mingw", "__MINGW32__ __MINGW64__"],
  ["gcc clang", "__GNUC__"],
  ["clang", "__clang__"],
  ["linux", "__linux__ __linux"],
  ["manylinux", "__GLIBC__"],
  ["linux wasm", "__unix__ __unix"],
  ["osx", "__APPLE__ __MACH__"],
  ["wasm", "__EMSCRIPTEN__ EMSCRIPTEN __wasm__ __wasm32__"],
  ["linux_amd64 linux_amd64_musl osx_amd64 mingw", "__x86_64__ __amd64__ __SSE2__"],
  ["linux_arm64 linux_arm64_musl osx_arm64", "__aarch64__ __ARM_NEON"],
  ["windows_amd64 mingw", "_M_X64 _M_AMD64"],
  ["windows_arm64", "_M_ARM64"],
  ["", "__CYGWIN__ __ANDROID__ __FreeBSD__ __OpenBSD__ __NetBSD__ __sun __wasi__ __i386__ _M_IX86 __arm__"],
];

/** Whether the compiler defines each of the macros that tell platforms apart. */
export const macrosOn = (platform: string): Map<string, boolean> =>
  new Map(MACROS.flatMap(([traits, names]) => names.split(" ").map((name) => [name, hasTrait(platform, traits)])));

const COMPILER_IDS = { MSVC: "msvc", GNU: "gcc", AppleClang: "osx", Clang: "wasm" };

/** A variable with no value for a platform is empty there. */
const CMAKE_VARIABLES: Readonly<Record<string, Choices>> = {
  WIN32: { 1: "windows" },
  MSVC: { 1: "msvc" },
  MINGW: { 1: "mingw" },
  UNIX: { 1: "unix" },
  APPLE: { 1: "osx" },
  EMSCRIPTEN: { 1: "wasm" },
  CMAKE_SYSTEM_NAME: { Windows: "windows", Linux: "linux", Darwin: "osx", Emscripten: "wasm" },
  // Both macOS jobs run on arm64, and CMake names the machine's processor.
  CMAKE_SYSTEM_PROCESSOR: {
    x86: "wasm",
    arm64: "osx",
    ARM64: "windows_arm64",
    AMD64: "windows",
    aarch64: "arm64",
    x86_64: "amd64",
  },
  CMAKE_C_COMPILER_ID: COMPILER_IDS,
  CMAKE_CXX_COMPILER_ID: COMPILER_IDS,
  CMAKE_COMPILER_IS_GNUCC: { 1: "gcc" },
  CMAKE_COMPILER_IS_GNUCXX: { 1: "gcc" },
};
const FROM_C_MAKEFILE: Readonly<Record<string, Choices>> = { DUCKDB_WASM_EXTENSION: { 1: "wasm" } };
const FROM_DUCKDB: Readonly<Record<string, Choices>> = {
  WASM_LOADABLE_EXTENSIONS: { 1: "wasm" },
  OSX_BUILD_ARCH: { x86_64: "osx_amd64", arm64: "osx_arm64" },
  DUCKDB_EXTENSION_CONFIGS: { "extension_config.cmake": EVERYWHERE },
  CLANG_TIDY: {},
};

export function cmakeVariablesOn(platform: string, inDuckdb: boolean): Record<string, string> {
  const table = Object.entries({ ...CMAKE_VARIABLES, ...(inDuckdb ? FROM_DUCKDB : FROM_C_MAKEFILE) });
  const variables = Object.fromEntries(table.map(([name, choices]) => [name, chosen(platform, choices) ?? ""]));
  return inDuckdb ? { ...variables, DUCKDB_EXPLICIT_PLATFORM: platform } : variables;
}

/** Options that DuckDB's build, vcpkg or the pipeline may have set before the project declares them. */
export const SET_FROM_OUTSIDE =
  /^(?:CMAKE|VCPKG|DUCKDB|EXTENSION|TARGET_DUCKDB|BUILD|DISABLE|FORCE|Rust)_|SAN|UNITTEST|NATIVE/;

const RUST_CFG: ReadonlyMap<string, Choices> = new Map<string, Choices>([
  ["target_os", { windows: "windows", linux: "linux", macos: "osx", emscripten: "wasm" }],
  ["target_family", { windows: "windows", unix: "unix", wasm: "wasm" }],
  ["target_arch", { x86_64: "amd64", aarch64: "arm64", wasm32: "wasm" }],
  ["target_pointer_width", { 32: "wasm", 64: "amd64 arm64" }],
  ["target_vendor", { apple: "osx", pc: "windows", unknown: "linux wasm" }],
]);

/** Whether `cfg(key = "value")` or `cfg(key)` holds, for the keys that describe a platform. */
export function rustCfgOn(platform: string, key: string, value?: string): boolean | undefined {
  if (key === "unix" || key === "windows") return hasTrait(platform, key);
  // MinGW's job builds for either environment, as Cargo is given a target or not.
  if (key === "target_env" && value === "msvc" && !hasTrait(platform, "mingw")) return hasTrait(platform, "msvc");
  const choices = RUST_CFG.get(key);
  return choices && Object.entries(choices).some(([name, traits]) => name === value && hasTrait(platform, traits));
}

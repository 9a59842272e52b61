import { delimiter, join } from "node:path";
import type { Log } from "../../engines/engine.js";
import { host } from "../../support/host.js";
import { once } from "../../support/once.js";
import { packageRoot } from "../../support/package-info.js";
import { findProgram, type RunOptions, run } from "../../support/process.js";
import type { ProjectBuild } from "../job.js";
import { environmentOf, processorOf, STANDS_IN_FOR_MSVC, type Target } from "./targets.js";
import { ensureZig } from "./zig.js";

/** How CMake is made to compile C and C++ for another platform. */
export interface Toolchain {
  kind: "zig" | "MinGW" | "emscripten";
  /** The command that configures. */
  cmake: string[];
  variables: Record<string, string | undefined>;
  env: RunOptions["env"];
  caveats: string[];
  /** What it needs to link a C++ extension as the registry does. `undefined` when it cannot. */
  cppLinkFlags: string | undefined;
}

type Compilers = Pick<Toolchain, "kind" | "variables"> & Partial<Toolchain>;

const CMAKE_SYSTEMS = { linux: "Linux", osx: "Darwin", windows: "Windows", wasm: "Emscripten" };

/** What is set for this machine's compiler would mislead another's. */
const WITHOUT_HOST_SETTINGS = Object.fromEntries(
  "CC CXX CFLAGS CXXFLAGS LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH PKG_CONFIG_PATH SDKROOT"
    .split(" ")
    .map((name) => [name, undefined]),
);

export const ownFile = (name = ""): string => host.slashed(join(packageRoot(), "src", "compile", "toolchain", name));

export const findEmscripten = (): string | undefined => findProgram("emcmake") && findProgram("emcc");

/** Debian has two, and the one without POSIX threads has no `std::mutex`. */
export const findMinGw = once((): { c: string; cxx: string } | undefined => {
  for (const suffix of ["-posix", ""]) {
    const [c, cxx] = ["gcc", "g++"].map((name) => findProgram(`x86_64-w64-mingw32-${name}${suffix}`));
    if (c && cxx && run(cxx, ["-v"]).stderr.includes("Thread model: posix")) return { c, cxx };
  }
  return undefined;
});

// Another compiler has other warnings than the registry's, which -Werror would make false errors of.
const NO_WARNINGS = "-w";

function minGw({ c, cxx }: { c: string; cxx: string }, { msvc }: Target): Compilers {
  const variables = {
    CMAKE_C_COMPILER: [host.slashed(c), NO_WARNINGS].join(";"),
    CMAKE_CXX_COMPILER: [host.slashed(cxx), NO_WARNINGS, "-Wa,-mbig-obj"].join(";"),
  };
  // The registry's MinGW has its C++ library only as an archive.
  return { kind: "MinGW", variables, cppLinkFlags: msvc ? undefined : "-static" };
}

function zig(target: Target, log: Log): Compilers {
  const { libcHeaders, env, ...found } = ensureZig(log);
  const program = host.slashed(found.program);
  const isWasm = target.system === "wasm";
  const flags = ["-target", target.zig, NO_WARNINGS, "-g0", "-fno-sanitize=undefined"];
  const threadFeatures = target.sharesMemory ? "+atomics+bulk_memory" : "";
  if (isWasm) flags.push(`-mcpu=mvp+mutable_globals+sign_ext${threadFeatures}`, "-DEMSCRIPTEN");
  const threads = ["-U_LIBCPP_HAS_THREADS", "-D_LIBCPP_HAS_THREADS=1", "-D_LIBCPP_HAS_THREAD_API_PTHREAD=1"];
  const musl = [ownFile("include"), join(libcHeaders, "riscv32-linux-musl"), join(libcHeaders, "generic-musl")];
  return {
    kind: "zig",
    variables: {
      CMAKE_C_COMPILER: [program, "cc", ...flags].join(";"),
      CMAKE_CXX_COMPILER: [program, "c++", ...flags, ...(isWasm ? threads : [])].join(";"),
      CMAKE_AR: program,
      // CMake insists on these for macOS and Windows, and a library's build hardly ever runs them.
      CMAKE_INSTALL_NAME_TOOL: program,
      CMAKE_RC_COMPILER: program,
      CMAKE_LINK_DEPENDS_USE_LINKER: "OFF",
      CMAKE_CXX_SCAN_FOR_MODULES: "OFF",
      // Or else CMake would link a C++ program to learn which compiler this is.
      CMAKE_CXX_COMPILER_ID_FLAGS_ALWAYS: "-c",
      ...(isWasm && { CMAKE_MODULE_PATH: ownFile(), CMAKE_TRY_COMPILE_TARGET_TYPE: "STATIC_LIBRARY" }),
    },
    env: { ...env, ...(isWasm && { C_INCLUDE_PATH: musl.join(delimiter), CPLUS_INCLUDE_PATH: musl.join(delimiter) }) },
    // zig would spend minutes on a libc++ of its own, where macOS has one.
    cppLinkFlags: target.system === "osx" ? "-nostdlib++" : undefined,
    caveats: isWasm ? ["zig stands in for emscripten"] : [],
  };
}

function compilersFor(target: Target, log: Log): Compilers {
  if (target.system === "wasm" && findEmscripten())
    return { kind: "emscripten", cmake: ["emcmake", "cmake"], variables: { CMAKE_SYSTEM_NAME: undefined } };
  // It is the registry's own compiler, and zig would first spend minutes on its C library for Windows.
  const gcc = target.system === "windows" && target.machine === "amd64" && findMinGw();
  return gcc ? minGw(gcc, target) : zig(target, log);
}

/** Installs zig if it is needed. CMake is kept from finding this machine's libraries. */
export function toolchainFor({ project, workDir, log }: ProjectBuild, target: Target): Toolchain {
  const { kind, cmake = ["cmake"], variables, env, caveats = [], cppLinkFlags } = compilersFor(target, log);
  return {
    kind,
    cmake,
    cppLinkFlags,
    variables: {
      CMAKE_SYSTEM_NAME: CMAKE_SYSTEMS[target.system],
      CMAKE_SYSTEM_PROCESSOR: processorOf(target),
      CMAKE_USER_MAKE_RULES_OVERRIDE: ownFile("cross.cmake"),
      CMAKE_FIND_ROOT_PATH: [project.root, workDir].map(host.slashed).join(";"),
      CMAKE_FIND_ROOT_PATH_MODE_PROGRAM: "NEVER",
      CMAKE_FIND_ROOT_PATH_MODE_LIBRARY: "ONLY",
      CMAKE_FIND_ROOT_PATH_MODE_INCLUDE: "ONLY",
      CMAKE_FIND_ROOT_PATH_MODE_PACKAGE: "ONLY",
      ...variables,
    },
    env: { ...WITHOUT_HOST_SETTINGS, PKG_CONFIG_LIBDIR: ownFile(), ...environmentOf(target), ...env },
    caveats: target.msvc ? [STANDS_IN_FOR_MSVC] : caveats,
  };
}

import { hostPlatform } from "../../binary/platform.js";
import { PLATFORMS } from "../../ecosystem/platforms.js";
import { UserError } from "../../support/errors.js";
import { closest } from "../../support/suggest.js";
import { quote } from "../../support/text.js";

export type System = "linux" | "osx" | "windows" | "wasm";

/** How the compilers name one of the registry's platforms. */
export interface Target {
  platform: string;
  system: System;
  machine: "amd64" | "arm64" | "wasm32";
  zig: string;
  /** The registry's triple, then any that can stand in for it. */
  rust: readonly [string, ...string[]];
  /** The registry builds it with MSVC, for which MinGW only stands in. */
  msvc?: true;
  /** Its WebAssembly memory is shared between threads. */
  sharesMemory?: true;
}

const WASM = {
  system: "wasm",
  machine: "wasm32",
  zig: "wasm32-emscripten",
  rust: ["wasm32-unknown-emscripten"],
} as const;

const TARGETS: Record<string, Omit<Target, "platform">> = {
  // The registry's image has glibc 2.28.
  linux_amd64: { system: "linux", machine: "amd64", zig: "x86_64-linux-gnu.2.28", rust: ["x86_64-unknown-linux-gnu"] },
  linux_arm64: {
    system: "linux",
    machine: "arm64",
    zig: "aarch64-linux-gnu.2.28",
    rust: ["aarch64-unknown-linux-gnu"],
  },
  linux_amd64_musl: {
    system: "linux",
    machine: "amd64",
    zig: "x86_64-linux-musl",
    rust: ["x86_64-unknown-linux-musl"],
  },
  linux_arm64_musl: {
    system: "linux",
    machine: "arm64",
    zig: "aarch64-linux-musl",
    rust: ["aarch64-unknown-linux-musl"],
  },
  osx_amd64: { system: "osx", machine: "amd64", zig: "x86_64-macos", rust: ["x86_64-apple-darwin"] },
  osx_arm64: { system: "osx", machine: "arm64", zig: "aarch64-macos", rust: ["aarch64-apple-darwin"] },
  windows_amd64: {
    system: "windows",
    machine: "amd64",
    zig: "x86_64-windows-gnu",
    rust: ["x86_64-pc-windows-msvc", "x86_64-pc-windows-gnu"],
    msvc: true,
  },
  windows_amd64_mingw: {
    system: "windows",
    machine: "amd64",
    zig: "x86_64-windows-gnu",
    rust: ["x86_64-pc-windows-gnu"],
  },
  windows_arm64: {
    system: "windows",
    machine: "arm64",
    zig: "aarch64-windows-gnu",
    rust: ["aarch64-pc-windows-msvc"],
    msvc: true,
  },
  wasm_mvp: WASM,
  wasm_eh: WASM,
  wasm_threads: { ...WASM, sharesMemory: true },
};

export const STANDS_IN_FOR_MSVC = "MinGW only stands in for MSVC";

export function targetOf(platform: string): Target {
  const target = Object.hasOwn(TARGETS, platform) ? TARGETS[platform] : undefined;
  if (target) return { platform, ...target };
  const meant = closest(platform, PLATFORMS);
  throw new UserError(
    `${quote(platform)} is not a platform that the registry builds.`,
    `${meant ? `Did you mean ${meant}? ` : ""}The platforms are ${PLATFORMS.join(", ")}.`,
  );
}

export const systemOf = (target: Target | undefined): System => (target ?? TARGETS[hostPlatform()])?.system ?? "linux";

export const processorOf = ({ system, machine }: Target): string =>
  ({
    amd64: system === "windows" ? "AMD64" : "x86_64",
    arm64: { linux: "aarch64", osx: "arm64", windows: "ARM64", wasm: "" }[system],
    wasm32: "x86",
  })[machine];

/** What the registry's job for a platform tells the Makefile and the CMake files. */
export function environmentOf(target: Target): Record<string, string> {
  return {
    DUCKDB_PLATFORM: target.platform,
    ...(target.system === "wasm" && { DUCKDB_WASM_PLATFORM: target.platform }),
    ...(target.system === "osx" && { OSX_BUILD_ARCH: processorOf(target) }),
  };
}

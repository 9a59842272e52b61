import { existsSync } from "node:fs";
import { runTool } from "../../support/build-tools.js";
import { UserError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { findProgram, run } from "../../support/process.js";
import { STANDS_IN_FOR_MSVC, type Target } from "./targets.js";

/** How cargo is made to build for another platform. */
export interface RustTarget {
  triple: string;
  /** There is a linker, so it can be built and not only checked. */
  links: boolean;
  env: Record<string, string>;
  caveats: string[];
}

const GCC_NAMES: Record<string, string> = {
  "aarch64-unknown-linux-gnu": "aarch64-linux-gnu-gcc",
  "x86_64-unknown-linux-gnu": "x86_64-linux-gnu-gcc",
  "x86_64-pc-windows-gnu": "x86_64-w64-mingw32-gcc",
};

/** `dir` counts, as a project may pin its own toolchain. */
export function hasRustTarget(triple: string, dir?: string): boolean {
  const { ok, stdout } = run(process.env.RUSTC || "rustc", ["--print", "target-libdir", "--target", triple], {
    cwd: dir,
  });
  return ok && existsSync(stdout.trim());
}

export const lacksRustTarget = (triple: string) => ({
  reason: `Rust's target ${triple} is not installed.`,
  help: `Run \`rustup target add ${triple}\`.`,
});

export function rustTargetFor(target: Target, dir: string): RustTarget {
  const [own] = target.rust;
  // With -Zbuild-std, cargo compiles the standard library of any target by itself.
  const triple = target.rust.find((each) => hasRustTarget(each, dir)) ?? (process.env.RUSTC_BOOTSTRAP && own);
  if (!triple) {
    runTool("cargo", ["--version"]);
    const { reason, help } = lacksRustTarget(own);
    throw new UserError(reason, help);
  }
  const variable = `CARGO_TARGET_${triple.toUpperCase().replaceAll("-", "_")}_LINKER`;
  const gcc = GCC_NAMES[triple];
  const linker = process.env[variable] || (gcc && findProgram(gcc));
  return {
    triple,
    links: Boolean(linker) || target.system === "wasm" || (target.system === "osx" && host.system === "osx"),
    env: linker ? { [variable]: linker } : {},
    caveats: triple === own ? [] : [STANDS_IN_FOR_MSVC],
  };
}

import { join } from "node:path";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { host } from "../support/host.js";
import { packageRoot } from "../support/package-info.js";

/** What a build adds so that a fault can be traced to its line. Such a build has a folder of its own. */
export type Instrument = "symbols" | "sanitizers";

export function instrumentVariables(instrument: Instrument | undefined): Record<string, string> {
  if (!instrument) return {};
  const file = join(packageRoot(), "src", "compile", "toolchain", "instrument.cmake");
  return { CMAKE_PROJECT_INCLUDE: host.slashed(file), DUCKEXT_INSTRUMENT: instrument };
}

/** Cargo's flags for `symbols`. Unlike the dev profile, this one keeps the release's panics and assertions. */
export const CARGO_SYMBOLS_FLAGS = [
  "--profile=duckext-symbols",
  ...['inherits="release"', "opt-level=0", "lto=false", "codegen-units=256", "debug=1", "strip=false"].map(
    (setting) => `--config=profile.duckext-symbols.${setting}`,
  ),
];

/** Refuses sanitizers where they cannot be had, before anything is built. */
export function checkInstrument(instrument: Instrument | undefined, { flavour }: ProjectSummary): void {
  if (instrument !== "sanitizers") return;
  if (flavour === "rust") {
    throw new UserError(
      "--sanitize is for C and C++, and this is a Rust project.",
      "Use --debug, which turns on Rust's own checks for overflow and for the misuse of pointers.",
    );
  }
  if (host.system === "windows") {
    throw new UserError("--sanitize does not work on Windows.", "Run it in WSL, or in the project's CI on Linux.");
  }
}

/** For a project that only its Makefile can build. `reason` is a clause. */
export const cannotInstrument = (instrument: Instrument, reason: string): UserError =>
  new UserError(
    `duckext cannot add ${instrument} to this build, because ${reason}.`,
    `Build it yourself with ${instrument === "symbols" ? "-g" : "-g -fsanitize=address,undefined"}, and give the file as --extension.`,
  );

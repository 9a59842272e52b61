import { DUCKDB_RS_CATCHES_SINCE } from "../../../ecosystem/crates.js";
import { QUACK_RS_REFUSES_ABORT_SINCE, QUACK_RS_UNWINDS_SINCE } from "../../../ecosystem/quack-rs.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import type { Impact } from "../../../fields/problem.js";
import type { PanicPolicy } from "../../../fields/profile.js";
import type { Cargo } from "../../../project/cargo/cargo.js";
import { compiledCode } from "../../../project/code/compiled.js";
import type { Project } from "../../../project/project.js";

export interface Verdict {
  policy: PanicPolicy | null;
  /** A sentence that says why. */
  reason?: string;
  impact?: Impact;
}

/** `undefined` without quack-rs, and `unknown` when nothing pins its minor version. */
function quackRsVersion(cargo: Cargo): string | undefined {
  const dependency = cargo.dependencies.find(({ crate }) => crate === "quack-rs");
  if (!dependency) return undefined;
  const required = /^[=^~]?\s*(\d+\.\d+)(?:\.[\d*]+)?$/.exec(dependency.requirement ?? "")?.[1];
  // Cargo updates a lock file that the manifest has outrun.
  return required ?? cargo.locked("quack-rs").at(-1) ?? "unknown";
}

function duckdbCrateCatches(cargo: Cargo): boolean {
  const dependency = cargo.dependencies.find(({ crate }) => crate === "duckdb");
  if (!dependency) return false;
  const [, isFixed, floor = "0"] = /^\s*(?:([=~])|\^|>=)?\s*(\d+\.\d+)/.exec(dependency.requirement ?? "") ?? [];
  const versions = [floor, ...(isFixed ? [] : cargo.locked("duckdb"))];
  return versions.some((version) => compareReleases(version, DUCKDB_RS_CATCHES_SINCE) >= 0);
}

/** Which `panic` setting the code in use needs. */
export function judgePanicPolicy(project: Project, cargo: Cargo): Verdict {
  const version = quackRsVersion(cargo);
  if (version === "unknown") return { policy: null };
  if (version !== undefined) {
    if (compareReleases(version, QUACK_RS_UNWINDS_SINCE) < 0)
      return { policy: "abort", reason: `quack-rs ${version} requires "abort".` };
    return compareReleases(version, QUACK_RS_REFUSES_ABORT_SINCE) < 0
      ? { policy: "unwind", reason: `quack-rs ${version} requires "unwind".` }
      : { policy: "unwind", reason: `quack-rs ${version} does not compile with it.`, impact: "blocker" };
  }
  const defeats = (what: string): Verdict => ({ policy: "unwind", reason: `It defeats ${what}.`, impact: "fragile" });
  if (duckdbCrateCatches(cargo)) return defeats("the `duckdb` crate, which would turn the panic into a SQL error");
  // With nothing to catch it, a panic in an `extern "C"` function ends the process under either setting.
  return compiledCode(project).some((code) => code.search("catch_unwind", /\bcatch_unwind\s*\(/g).length > 0)
    ? defeats("this crate's `catch_unwind`")
    : { policy: null };
}

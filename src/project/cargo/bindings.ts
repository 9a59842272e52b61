import { compareReleases, crateOfRelease, releaseOfCrate } from "../../ecosystem/releases.js";
import type { Place } from "../../tree/source-file.js";
import type { Cargo } from "./cargo.js";
import type { Dependency } from "./manifest.js";

/** The wrapper of the second C API. */
export const NEO_CRATE = "duckdb-neo";

/** The newest DuckDB release that it has been published for. */
export const NEWEST_NEO_RELEASE = "v2.0.0";

/** It is numbered as `duckdb` is, but from 0. */
export const neoRequirement = (release: string): string => crateOfRelease(release).replace(/^1/, "0");

export const isBinding = ({ crate }: Dependency): boolean => crate === "duckdb" || crate === "libduckdb-sys";

export interface Bindings {
  version: string;
  /** The DuckDB release that they were made from. */
  release: string;
  at: Place;
}

const REQUIREMENT = /^\s*(=|\^|~|>=)?\s*(\d+\.\d+(?:\.\d+)?)/;

/** The bindings that Cargo will use, or `undefined` where it is free to take the newest. */
export function bindingsOf(cargo: Cargo): Bindings | undefined {
  const required = cargo.dependencies
    .filter((dependency) => isBinding(dependency) || dependency.crate === NEO_CRATE)
    .map(({ requirement = "", at }) => {
      const [, operator, floor = "0.0"] = REQUIREMENT.exec(requirement) ?? [];
      // Without an operator, a version that starts with 0 is held to its minor number.
      const isFixed = operator === "=" || operator === "~" || (operator !== ">=" && /^0\.[1-9]/.test(floor));
      return { floor, isFixed, at };
    });
  const allows = (version: string): boolean =>
    required.every(({ floor }) => compareReleases(releaseOfCrate(version), releaseOfCrate(floor)) >= 0);
  const fixed = required.find(({ isFixed }) => isFixed);
  const version = fixed?.floor ?? cargo.locked("libduckdb-sys").findLast(allows);
  const at = (fixed ?? required[0])?.at ?? cargo.lockFile?.find('name = "libduckdb-sys"') ?? cargo.root.root.at;
  return version === undefined ? undefined : { version, release: releaseOfCrate(version), at };
}

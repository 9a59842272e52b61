import { BUILD_ONLY_NEEDS, type NativeCrate } from "../../ecosystem/crates.js";
import type { Cargo } from "./cargo.js";
import { lockedGraph } from "./lock.js";
import type { Dependency } from "./manifest.js";

/** The manifest alone shows that the dependency is one of these. */
export function isAmong(dependency: Dependency, crates: ReadonlyMap<string, NativeCrate>): boolean {
  const { crate, requirement = "", features, defaultFeatures } = dependency;
  const known = crates.get(crate);
  if (!known || known.versions?.test(requirement) === false) return false;
  return known.with?.some((feature) => (feature === "default" ? defaultFeatures : features.includes(feature))) ?? true;
}

/** The crates that the lock file puts behind a dependency. It lists them for all platforms at once. */
export function lockedBehind({ lockFile }: Cargo, { crate }: Dependency): Set<string> {
  const graph = lockFile && lockedGraph(lockFile);
  const reached = new Set([crate]);
  for (const each of reached) {
    if (!BUILD_ONLY_NEEDS.includes(each)) for (const next of graph?.get(each) ?? []) reached.add(next);
  }
  return reached;
}

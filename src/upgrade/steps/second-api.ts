import { C_API_V2_SINCE, compareReleases, crateOfRelease, parseRelease } from "../../ecosystem/releases.js";
import { usesSecondApi } from "../../project/c-api/second-api.js";
import { NEO_CRATE, neoRequirement } from "../../project/cargo/bindings.js";
import type { Rewrite, Upgrading } from "../step.js";
import { requireCrates } from "./crates.js";
import { assignmentsOf } from "./make-variables.js";

/** A binary on the second C API loads into one release, so its target and its crate move to the new one. */
export function* secondApi({ project, release }: Upgrading): Generator<Rewrite> {
  const target = project.abiType === "C_STRUCT_UNSTABLE" ? parseRelease(project.targetVersion ?? "") : undefined;
  if (!target || compareReleases(target, release) >= 0 || compareReleases(release, C_API_V2_SINCE) < 0) return;
  if (!usesSecondApi(project)) return;
  const edits = [
    ...assignmentsOf(project, "TARGET_DUCKDB_VERSION").map(({ set }) => set(release)),
    ...requireCrates(project, [NEO_CRATE], neoRequirement(release)),
    ...requireCrates(project, ["libduckdb-sys", "duckdb-loadable-macros"], `~${crateOfRelease(release)}`),
  ];
  yield { summary: `the target ${release}`, edits };
}

import { C_API_V2_SINCE, compareReleases, crateOfRelease, parseRelease } from "../../ecosystem/releases.js";
import { usesSecondApi } from "../../project/c-api/second-api.js";
import { bindingsOf, NEO_CRATE, NEWEST_NEO_RELEASE, neoRequirement } from "../../project/cargo/bindings.js";
import type { Proposal, Upgrading } from "../step.js";
import { requireCrates } from "./crates.js";
import { assignmentsOf } from "./make-variables.js";

/** A binary on the second C API loads into one release, so its target and its crate move to the new one. */
export function* secondApi({ project, release }: Upgrading): Generator<Proposal> {
  const target = project.abiType === "C_STRUCT_UNSTABLE" ? parseRelease(project.targetVersion ?? "") : undefined;
  if (!target || compareReleases(target, release) >= 0 || compareReleases(release, C_API_V2_SINCE) < 0) return;
  if (!usesSecondApi(project)) return;
  const cargo = project.cargo();
  const neo = cargo?.dependencies.find(({ crate }) => crate === NEO_CRATE);
  const hasBindings = cargo && bindingsOf(cargo)?.release === release;
  // The crate follows DuckDB late, and skips some of its releases.
  if (neo && !hasBindings && compareReleases(release, NEWEST_NEO_RELEASE) > 0) {
    return yield {
      at: neo.at,
      message: `duckext knows of no ${NEO_CRATE} for DuckDB ${release}, so the build still targets ${target}.`,
      cure: `Once \`cargo info ${NEO_CRATE}\` shows one for that release, require it and run this command again.`,
    };
  }
  const edits = [
    ...assignmentsOf(project, "TARGET_DUCKDB_VERSION").map(({ set }) => set(release)),
    ...(hasBindings ? [] : requireCrates(project, [NEO_CRATE], neoRequirement(release))),
    ...requireCrates(project, ["libduckdb-sys", "duckdb-loadable-macros"], `~${crateOfRelease(release)}`),
  ];
  yield { summary: `the target ${release}`, edits };
}

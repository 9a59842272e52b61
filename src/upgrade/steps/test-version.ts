import { compareReleases, parseRelease } from "../../ecosystem/releases.js";
import { usesSecondApi } from "../../project/c-api/second-api.js";
import type { Rewrite, Upgrading } from "../step.js";
import { wholeLines } from "./edits.js";
import { assignmentsOf, usesOf } from "./make-variables.js";

const VARIABLE = "DUCKDB_TEST_VERSION";

/** The pipeline tests on the DuckDB that this variable names, and else on the newest. */
export function* testVersion({ project, release }: Upgrading): Generator<Rewrite> {
  const isStable = project.abiType === "C_STRUCT";
  // An unstable build loads only in the release that it targets.
  if (!isStable && !(usesSecondApi(project) && parseRelease(project.targetVersion ?? "") === release)) return;
  const current = parseRelease(project.makeVariable(VARIABLE)?.trim() ?? "");
  if (current && compareReleases(current, release) >= 0) return;
  const isNeeded = !isStable || usesOf(project, VARIABLE).length > 0;
  for (const { at, value, set } of assignmentsOf(project, VARIABLE)) {
    const followsTarget = value.includes("TARGET_DUCKDB_VERSION");
    if (followsTarget ? !isStable : !current && !parseRelease(value)) continue;
    const edit = isNeeded ? set(release.slice(1)) : { at: wholeLines(at), text: "" };
    yield { summary: "tests on the new release", edits: [edit] };
  }
}

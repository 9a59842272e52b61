import { LATE_SLOTS_ORDERED_SINCE } from "../../../ecosystem/late-slots.js";
import {
  C_API_V2_SINCE,
  compareReleases,
  crateOfRelease,
  isLaterPatch,
  lineOf,
  parseRelease,
} from "../../../ecosystem/releases.js";
import { askedVersions } from "../../../project/c-api/asked-versions.js";
import { usesSecondApi } from "../../../project/c-api/second-api.js";
import { oldestStableStamp } from "../../../project/c-api/stable-stamp.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import type { Fault } from "../../check.js";

/** The steps that move this very project to the stable C API. */
function migrationSteps(project: Project): string {
  const { api, because, outdatedBindings } = oldestStableStamp(project);
  const asked = askedVersions(project).find(({ version }) => compareReleases(version, api) > 0);
  const crate = project.cargo()?.crate?.packageName;
  const variables = project.makefile?.variables;
  const steps = [
    variables?.placeOf("UNSTABLE_C_API_FLAG") ? "remove `UNSTABLE_C_API_FLAG`" : "set `USE_UNSTABLE_C_API = 0`",
    `set \`TARGET_DUCKDB_VERSION = ${api}\`${because ? `, the oldest that covers ${quote(because.name)}` : ""}`,
    asked && (asked.optionalArgument ? "remove `min_duckdb_version`" : `ask for \`"${api}"\` in the entry point`),
    outdatedBindings && `require bindings of ${crateOfRelease(LATE_SLOTS_ORDERED_SINCE)} or later`,
    because && project.flavour === "c" && `use the C headers of DuckDB ${api}`,
    variables?.has("DUCKDB_TEST_VERSION") && "remove `DUCKDB_TEST_VERSION`",
    crate && `run ${quote(`cargo clean --release -p ${crate}`)}, as Cargo does not notice the new target`,
  ];
  const numbered = steps.filter(Boolean).map((step, index) => `(${index + 1}) ${step}`);
  return `Move to the stable C API, as \`duckext upgrade\` does: ${numbered.join("; ")}.`;
}

/** The target is a later patch of the release in our table, which may be out of date. */
const isAheadOf = (release: string, target = ""): boolean =>
  parseRelease(target) === target && isLaterPatch(target) && lineOf(target)?.duckdb === release;

export function* unstableFaults(
  project: Project,
  release: string,
): Generator<Fault<"abi/unstable-on-v2" | "abi/unstable-target">> {
  const { makefile, targetVersion } = project;
  if (!makefile) return;
  const { entries } = entriesOf(project);
  const isV2 = compareReleases(release, C_API_V2_SINCE) >= 0;
  const second = usesSecondApi(project);
  const firstApiOnly =
    entries.some(({ isOwn }) => isOwn) && entries.every(({ kind, symbol }) => kind !== "c-v2" && symbol !== undefined);
  const target = { rule: "abi/unstable-target", at: makefile.placeOf("TARGET_DUCKDB_VERSION") } as const;
  if (isV2 && firstApiOnly) {
    yield {
      rule: "abi/unstable-on-v2",
      at: makefile.placeOf(makefile.variables.has("USE_UNSTABLE_C_API") ? "USE_UNSTABLE_C_API" : "UNSTABLE_C_API_FLAG"),
      message: `DuckDB ${release} looks up ${quote(`${project.name}_init_c_api_v2`)} in an extension that uses the unstable C API. This one has only the first C API's entry point, so LOAD fails.`,
      help: migrationSteps(project),
    };
  } else if (!isV2 && second && !entries.some(({ kind }) => kind === "c")) {
    yield {
      ...target,
      message: `This extension uses the second C API, which DuckDB ${release} lacks.`,
      help: `Build it for ${C_API_V2_SINCE} or later only. An older release needs a commit on the first C API.`,
    };
  } else if (isAheadOf(release, targetVersion)) {
    yield {
      ...target,
      message: `The build targets ${targetVersion}, and loads into no other release. When this duckext was made, the registry still built for ${release}.`,
      help: `Check that the registry has moved to ${targetVersion}. If so, put \`duckdb: ${targetVersion}\` in .duckext.yml.`,
      impact: "fragile",
    };
  } else if (targetVersion !== undefined && targetVersion !== release) {
    const retarget = `Write \`${release}\`, and use that release's bindings.`;
    const orMove = isV2
      ? migrationSteps(project)
      : `${retarget} Or move to the stable C API, which serves every release.`;
    yield {
      ...target,
      message: `With the unstable C API, an extension loads only into the release that it targets, ${quote(targetVersion)}, so DuckDB ${release} refuses it.`,
      help: second ? retarget : orMove,
    };
  }
}

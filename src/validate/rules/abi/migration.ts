import { LATE_SLOTS_ORDERED_SINCE } from "../../../ecosystem/late-slots.js";
import { compareReleases, crateOfRelease } from "../../../ecosystem/releases.js";
import { askedVersions } from "../../../project/c-api/asked-versions.js";
import { oldestStableStamp } from "../../../project/c-api/stable-stamp.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";

/** The steps that move this very project to the stable C API. */
export function migrationSteps(project: Project): string {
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

import { compareReleases, LEGACY_ENTRY_REMOVED_IN } from "../../../ecosystem/releases.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

export const legacyEntry = defineCheck({
  needs: ["project"],
  rules: {
    "abi/legacy-entry-point": {
      impact: "blocker",
      summary:
        "From 1.4, DuckDB no longer calls the C++ entry point `<name>_init`, so an extension that has only that one does not load.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: "DUCKDB_EXTENSION_API void my_ext_init(duckdb::DatabaseInstance &db)",
        good: "DUCKDB_CPP_EXTENSION_ENTRY(my_ext, loader)",
      },
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp" || compareReleases(duckdb, LEGACY_ENTRY_REMOVED_IN) < 0) return;
    const { entries } = entriesOf(project);
    const legacy = entries.find(({ kind, isOwn }) => kind === "legacy" && isOwn);
    if (!legacy || entries.some(({ kind }) => kind !== "legacy")) return;
    yield {
      rule: "abi/legacy-entry-point",
      at: legacy.at,
      message: `DuckDB ${duckdb} does not call ${quote(legacy.symbol ?? "")}, and there is no newer entry point, so LOAD fails.`,
      help: `Write \`DUCKDB_CPP_EXTENSION_ENTRY(${project.name}, loader)\`, and register through \`loader\` in place of ExtensionUtil.`,
    };
  },
});

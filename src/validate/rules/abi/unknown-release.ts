import { compareReleases, isLaterPatch, LATEST_PUBLISHED, lineOf, RELEASE_LINES } from "../../../ecosystem/releases.js";
import { defineCheck, described } from "../../check.js";

export const unknownRelease = defineCheck({
  needs: [],
  rules: {
    "abi/unknown-release": {
      impact: "fragile",
      summary:
        "duckext does not know the DuckDB release that it was asked to check for, so it could not check what that release changes. For a later patch of a release that it knows, this is a note.",
      example: described("`--duckdb v3.0.0`", "`--duckdb v2.0.0`"),
    },
  },
  *run({ descriptor, project, binary, settings: { duckdb } }) {
    const known = RELEASE_LINES.find((line) => compareReleases(line.duckdb, duckdb) < 0);
    const isPatch = isLaterPatch(duckdb);
    if (!known || duckdb === LATEST_PUBLISHED || (lineOf(duckdb) && !isPatch)) return;
    const file = descriptor?.file ?? binary?.file ?? project?.makefile?.file ?? project?.files.named("");
    if (!file) return;
    yield {
      rule: "abi/unknown-release",
      at: file.at(),
      message: `This duckext does not know DuckDB ${duckdb}. Whatever changed after ${known.duckdb} in the C++ API, the C API, the platforms and the registry's build was not checked.`,
      help: `Update duckext, or build and test with \`duckext test --duckdb ${duckdb}\`.`,
      impact: isPatch ? "advice" : undefined,
    };
  },
});

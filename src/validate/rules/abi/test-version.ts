import { compareReleases, LATEST_PUBLISHED, parseRelease } from "../../../ecosystem/releases.js";
import { usesSecondApi } from "../../../project/c-api/second-api.js";
import { defineCheck, described } from "../../check.js";
import { platformsWith } from "../portability/platforms.js";
import { filesThatRun, testedOn } from "../tests/records.js";

const VARIABLE = "DUCKDB_TEST_VERSION";

export const testVersion = defineCheck({
  needs: ["project"],
  rules: {
    "abi/test-version": {
      impact: "blocker",
      summary: `An extension on the second C API loads into one DuckDB release only. The registry tests it with the newest release on pip, unless \`${VARIABLE}\` names another. While those two are the same, this is a warning.`,
      example: described(
        `a Makefile for the second C API that targets v2.0.0, with no \`${VARIABLE}\``,
        `the same with \`${VARIABLE} = 2.0.0\``,
      ),
    },
  },
  *run(subject) {
    const { project } = subject;
    const { makefile, abiType } = project;
    const target = parseRelease(project.targetVersion ?? "");
    if (!makefile || !target || abiType !== "C_STRUCT_UNSTABLE" || !usesSecondApi(project)) return;
    if (makefile.incomplete || makefile.variables.has("DUCKDB_PIP_INSTALL")) return;
    if (filesThatRun(subject).length === 0 || platformsWith(subject, testedOn(project)).length === 0) return;
    const written = makefile.variables.has(VARIABLE) ? project.makeVariable(VARIABLE)?.trim() : "";
    const tested = written === "" ? LATEST_PUBLISHED : parseRelease(written ?? "");
    if (!tested || (written && tested === target)) return;
    const fails = written !== "" || compareReleases(target, tested) < 0;
    const cause = written
      ? `The registry tests with DuckDB ${tested}, as this says`
      : `Without \`${VARIABLE}\`, the registry tests with the newest DuckDB on pip`;
    yield {
      rule: "abi/test-version",
      at: makefile.placeOf(written ? VARIABLE : "TARGET_DUCKDB_VERSION"),
      message: `${cause}. The extension loads only into ${target}, so every test ${fails ? "fails" : "will fail after DuckDB's next release"}.`,
      help: `Write \`${VARIABLE} = ${target.slice(1)}\` above the Makefile's \`include\` lines.`,
      impact: fails ? undefined : "fragile",
    };
  },
});

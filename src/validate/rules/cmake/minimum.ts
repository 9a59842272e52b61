import { PIPELINE_CMAKE } from "../../../ecosystem/pipeline.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import { argumentAfter, type CmakeScript } from "../../../formats/cmake/script.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";

const { version, oldestMinimum, since } = PIPELINE_CMAKE;
const OVERRIDE = "CMAKE_POLICY_VERSION_MINIMUM";

/** Of a range, the upper end counts. */
function* tooOld(cmake: CmakeScript | undefined) {
  for (const call of cmake?.commands ?? []) {
    if (call.args[0]?.text === OVERRIDE) return;
    const asked = /^cmake_(?:minimum_required|policy)$/.test(call.name) ? argumentAfter(call, "VERSION") : undefined;
    if (
      asked &&
      compareReleases(asked.text.split("...").at(-1) ?? "", oldestMinimum) < 0 &&
      /^[\d.]+$/.test(asked.text)
    )
      yield { asked, maybe: call.maybe };
  }
}

export const cmakeMinimum = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/minimum-too-old": {
      impact: "blocker",
      summary: `The registry's CMake ${version} refuses a \`cmake_minimum_required\` below ${oldestMinimum}.`,
      example: {
        project: "c",
        file: "CMakeLists.txt",
        bad: "cmake_minimum_required(VERSION 3.1)",
        good: "cmake_minimum_required(VERSION 3.15)",
      },
    },
  },
  *run(subject) {
    const { project, settings } = subject;
    if (tooOld(project.cmake()).next().done || compareReleases(settings.duckdb, since) < 0) return;
    if ([project.makefile, project.extensionConfig].some((each) => each?.file.text.includes(OVERRIDE))) return;
    yield* onAnyPlatform(subject, "manylinux osx", (build) =>
      [...tooOld(build.configured())]
        .filter(({ maybe }) => !maybe)
        .map(({ asked }) => ({
          rule: "cmake/minimum-too-old" as const,
          at: asked.at,
          message: `The registry's CMake ${version} refuses a minimum below ${oldestMinimum}, so ${quote(asked.text)} stops the build`,
          help: `Write \`3.15\`. For a library that you keep a copy of, set \`${OVERRIDE}\` to ${oldestMinimum} before you add it.`,
        })),
    );
  },
});

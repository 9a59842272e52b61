import { ADDED_TO_CMAKE } from "../../../ecosystem/cpp-build.js";
import { compareReleases, lineOf } from "../../../ecosystem/releases.js";
import { callsOf } from "../../../formats/cmake/script.js";
import { defineCheck, described } from "../../check.js";

export const cmakeTooNew = defineCheck({
  needs: ["project"],
  rules: {
    "abi/cmake-too-new": {
      impact: "blocker",
      summary:
        "The project calls a CMake command that came with DuckDB 2.0, so it does not build for the older release that you check for.",
      example: described("`build_extension_library`, checked with `--duckdb v1.5.6`", "`build_loadable_extension`"),
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp" || compareReleases(duckdb, ADDED_TO_CMAKE.since) >= 0) return;
    const calls = (...names: string[]) =>
      [project.extensionConfig, project.cmake()].flatMap((script) => callsOf(script, ...names));
    const ownNames = calls("function", "macro").map(({ args }) => args[0]?.text);
    const call = calls(...ADDED_TO_CMAKE.commands).find(({ name, maybe }) => !maybe && !ownNames.includes(name));
    if (!call) return;
    const key = lineOf(duckdb)?.refKey;
    yield {
      rule: "abi/cmake-too-new",
      at: call.at,
      message: `DuckDB ${duckdb} has no \`${call.name}\`, so CMake stops here.`,
      help: `Keep a branch for that release${key ? `, and write its commit under \`repo.${key}\` in the descriptor, which is that release's key` : ""}.`,
    };
  },
});

import { CXX_STANDARD, REMOVED_FROM_CMAKE } from "../../../ecosystem/cpp-build.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import { type CmakeCall, callsOf, hasArgument } from "../../../formats/cmake/script.js";
import { CPP_BUILDERS } from "../../../formats/cmake/targets.js";
import type { Project } from "../../../project/project.js";
import { defineCheck, type Fault } from "../../check.js";

const PIN_OLDER_LINES =
  "If DuckDB 1.5 and 1.4 still need it, name an earlier commit for them under the descriptor's keys `variegata` and `andium`.";

function* removedFaults(project: Project, release: string): Generator<Fault<"abi/cmake-removed">> {
  const rule = "abi/cmake-removed";
  const { loadOptions, commands, libraries } = REMOVED_FROM_CMAKE;
  // CMakeLists.txt may include the config file once more.
  const { extensionConfig } = project;
  const built = project.cmake()?.commands.filter(({ at }) => at.file !== extensionConfig?.file) ?? [];
  const calls = [...(extensionConfig?.commands ?? []), ...built];
  const firstOf = (wanted: (call: CmakeCall) => boolean) =>
    new Set(calls.filter(wanted).map(({ args }) => args[0]?.text));
  const ownNames = firstOf(({ name }) => /^(?:function|macro|add_library)$/.test(name));
  const notBuilt = firstOf((call) => hasArgument(call, "EXCLUDE_FROM_ALL"));
  for (const { name, args, at, maybe } of calls) {
    const among = (words: readonly string[]) => args.find(({ text }) => words.includes(text) && !ownNames.has(text));
    const option = name === "duckdb_extension_load" && among(loadOptions);
    // One that comes from a variable under a condition may well be chosen by release.
    if (option && !option.guessed) {
      yield {
        rule,
        at: option.at,
        message: `DuckDB ${release} stops the build at \`${option.text}\`${maybe ? ", if this call runs" : ""}.`,
        help: `Remove it: an extension is now linked only when \`duckdb_extension_statically_link\` names it. ${PIN_OLDER_LINES}`,
        impact: maybe ? "fragile" : undefined,
      };
    }
    // A condition around the rest may well be there to choose by release.
    if (maybe) continue;
    if (commands.includes(name) && !ownNames.has(name)) {
      const message = `DuckDB ${release} no longer defines \`${name}\`, so CMake stops here.`;
      yield { rule, at, message, help: `Remove the call, or put it under \`if(COMMAND ${name})\`.` };
    }
    const library = name === "target_link_libraries" && !notBuilt.has(args[0]?.text) && among(libraries);
    if (library) {
      const message = `DuckDB ${release} no longer has the library \`${library.text}\`, so linking fails.`;
      yield { rule, at: library.at, message, help: `Remove it, or link it under \`if(TARGET ${library.text})\`.` };
    }
  }
}

/** The call that has the extension compiled in a standard too old for this release's headers. */
export function oldStandardSetting(project: Project, release: string): CmakeCall | undefined {
  const cmake = project.cmake();
  const [builder] = callsOf(cmake, ...CPP_BUILDERS);
  if (!cmake || !builder || compareReleases(release, CXX_STANDARD.since) < 0) return undefined;
  // A target takes the standard that is set when it is made. DuckDB has filled the cache by then.
  const setting = cmake.commands
    .slice(0, cmake.commands.indexOf(builder))
    .findLast(
      (call) =>
        call.at.file === builder.at.file && call.args[0]?.text === "CMAKE_CXX_STANDARD" && /set$/.test(call.name),
    );
  const value = setting?.args.length === 2 && !setting.maybe ? setting.args[1] : undefined;
  const mayBeRaised = cmake.commands.some(({ args }) =>
    args.some(({ text }) => /^CXX_STANDARD$|cxx_std_(?:17|2)|std[=:](?:c|gnu)\+\+(?:1[7z]|2)/.test(text)),
  );
  return value && CXX_STANDARD.tooOld.includes(value.text) && !mayBeRaised ? setting : undefined;
}

function* standardFaults(project: Project, release: string): Generator<Fault<"abi/cxx-standard">> {
  const value = oldStandardSetting(project, release)?.args[1];
  if (!value) return;
  yield {
    rule: "abi/cxx-standard",
    at: value.at,
    message: `The headers of DuckDB ${release} do not compile as C++${value.text}, so the build fails.`,
    help: `Write \`${CXX_STANDARD.needed}\`, or remove the line to take DuckDB's own setting.`,
  };
}

export const cppBuild = defineCheck({
  needs: ["project"],
  rules: {
    "abi/cmake-removed": {
      impact: "blocker",
      summary: "DuckDB 2.0 refuses `DONT_LINK`, and lacks some CMake commands and libraries that 1.5 has.",
      example: {
        project: "cpp",
        file: "extension_config.cmake",
        bad: "duckdb_extension_load(my_ext DONT_LINK",
        good: "duckdb_extension_load(my_ext",
      },
    },
    "abi/cxx-standard": {
      impact: "blocker",
      summary: "The project sets a C++ standard older than C++17, which the headers of DuckDB 2.0 need.",
      example: {
        project: "cpp",
        file: "CMakeLists.txt",
        bad: "set(CMAKE_CXX_STANDARD 14)\nset(TARGET_NAME my_ext)",
        good: "set(TARGET_NAME my_ext)",
      },
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp") return;
    if (compareReleases(duckdb, REMOVED_FROM_CMAKE.since) >= 0) yield* removedFaults(project, duckdb);
    yield* standardFaults(project, duckdb);
  },
});

import { compareReleases, EXPLICIT_LINKING_SINCE } from "../../../ecosystem/releases.js";
import type { CmakeArgument } from "../../../formats/cmake/commands.js";
import {
  argumentAfter,
  type CmakeCall,
  type CmakeScript,
  callsOf,
  hasArgument,
} from "../../../formats/cmake/script.js";
import { C_API_BUILDERS, CPP_BUILDERS, sharedLibraryNames } from "../../../formats/cmake/targets.js";
import { LIBRARY_TARGET } from "../../../formats/make/upstream.js";
import { isKnown } from "../../../formats/unknown.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault } from "../../check.js";
import { hasText } from "../unreadable.js";

/** The first of some names, if all could be read and none is the wanted one. */
function wrongName(names: readonly CmakeArgument[], wanted: string): CmakeArgument | undefined {
  return names.every(({ text }) => isKnown(text) && text !== wanted) ? names[0] : undefined;
}

/** An include that could not be read may hold the right call, though hardly beside a wrong one that always runs. */
function wronglyNamed(script: CmakeScript, calls: readonly CmakeCall[], wanted: string): CmakeArgument | undefined {
  if (script.incomplete && calls.every(({ maybe }) => maybe)) return undefined;
  return wrongName(
    calls.flatMap(({ args }) => args[0] ?? []),
    wanted,
  );
}

function* loadFaults(config: CmakeScript, name: string): Generator<Fault<"cmake/load-name">> {
  const loads = callsOf(config, "duckdb_extension_load");
  const locals = loads.filter((call) => argumentAfter(call, "SOURCE_DIR") && !hasArgument(call, "GIT_URL"));
  const local = wronglyNamed(config, locals, name);
  if ((config.incomplete && !local) || !loads.every(({ args }) => isKnown(args[0]?.text ?? ""))) return;
  yield {
    rule: "cmake/load-name",
    at: local?.at ?? config.file.at(),
    message: `${local ? `This adds ${quote(local.text)} to DuckDB's build, and nothing adds` : "Nothing adds"} ${quote(name)}, so the registry finds no extension to publish.`,
    help: `Write \`duckdb_extension_load(${name} SOURCE_DIR \${CMAKE_CURRENT_LIST_DIR})\`.`,
  };
}

/** The archive `<name>_extension` is built under another name, and something asks for it. */
function wrongArchive(project: Project, cmake: CmakeScript, name: string, release: string): CmakeArgument | undefined {
  const archive = `${name}_extension`;
  const isArchive = ({ args }: CmakeCall): boolean => args[0]?.text === archive;
  if (callsOf(cmake, "add_library").some(isArchive)) return undefined;
  const load = project.ownLoad();
  const isLinked =
    compareReleases(release, EXPLICIT_LINKING_SINCE) < 0 &&
    load?.args.every(({ text }) => isKnown(text) && text !== "DONT_LINK");
  const isUsed = callsOf(cmake, "install", "target_link_libraries").some(
    (call) => !call.maybe && (call.name === "install" ? hasArgument(call, archive) : isArchive(call)),
  );
  const builders = callsOf(cmake, "build_static_extension", "build_extension_library");
  return isLinked || isUsed ? wronglyNamed(cmake, builders, name) : undefined;
}

/** Nothing that was read could make a loadable file, by DuckDB's commands or by hand. */
function buildsNothingLoadable(cmake: CmakeScript): boolean {
  const mayBuildOne = ({ name, args }: CmakeCall): boolean =>
    /loadable|build_extension|^cmake_language$/.test(name) ||
    args.some(({ text }) => text.includes(".duckdb_extension"));
  return hasText(cmake.file) && !cmake.incomplete && !cmake.commands.some(mayBuildOne);
}

function* cppTargetFaults(
  project: Project,
  name: string,
  release: string,
): Generator<Fault<"cmake/target-name" | "cmake/target-missing">> {
  const cmake = project.cmake();
  if (!cmake) return;
  if (buildsNothingLoadable(cmake)) {
    yield {
      rule: "cmake/target-missing",
      at: cmake.file.at(),
      message: "CMake builds no loadable extension, so the registry finds nothing to publish.",
      help: `Add \`build_loadable_extension(${name} " " <sources>)\`.`,
    };
  }
  const wrong =
    wronglyNamed(cmake, callsOf(cmake, ...CPP_BUILDERS, ...C_API_BUILDERS), name) ??
    wrongArchive(project, cmake, name, release);
  if (!wrong) return;
  yield {
    rule: "cmake/target-name",
    at: wrong.at,
    message: `CMake builds the extension ${quote(wrong.text)}, but DuckDB's build and the registry look for ${quote(name)}, so they fail.`,
    help: `Pass ${quote(name)} here, or set the variable to it.`,
  };
}

export const cmakeNames = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/load-name": {
      impact: "blocker",
      summary: "`duckdb_extension_load` must add the extension to DuckDB's build under the descriptor's name.",
      example: {
        project: "cpp",
        file: "extension_config.cmake",
        bad: "duckdb_extension_load(waddle",
        good: "duckdb_extension_load(my_ext",
      },
    },
    "cmake/target-missing": {
      impact: "blocker",
      summary: "A C++ project's `CMakeLists.txt` must build the loadable file, not the static archive alone.",
      example: {
        project: "cpp",
        file: "CMakeLists.txt",
        bad: "build_static_extension(${TARGET_NAME}",
        good: 'build_loadable_extension(${TARGET_NAME} " "',
      },
    },
    "cmake/target-name": {
      impact: "blocker",
      summary: "CMake must build the library under the extension's name.",
      example: {
        project: "cpp",
        file: "CMakeLists.txt",
        bad: "set(TARGET_NAME waddle)",
        good: "set(TARGET_NAME my_ext)",
      },
    },
  },
  *run({ project, settings }) {
    const { name, makefile, extensionConfig } = project;
    if (name === undefined) return;
    if (extensionConfig && !project.ownLoad()) yield* loadFaults(extensionConfig, name);
    if (project.flavour === "cpp") yield* cppTargetFaults(project, name, settings.duckdb);

    const cmake = project.flavour === "c" ? project.cmake() : undefined;
    const built = project.makeVariable("EXTENSION_NAME");
    if (!cmake || !makefile || built !== name) return;
    const copies = makefile.targets.get(LIBRARY_TARGET)?.recipe.join().includes("OUTPUT_LIB_PATH_RELEASE");
    const rearranged =
      /OUTPUT_LIB_PATH|EXTRA_COPY_STEP/.test(makefile.file.text) ||
      callsOf(cmake, "add_custom_command").some(
        ({ args }) =>
          args.some(({ text }) => text === "POST_BUILD") && args.some(({ text }) => text.includes(`lib${name}.`)),
      );
    const wrong = copies && !rearranged ? wrongName(sharedLibraryNames(cmake), name) : undefined;
    if (wrong && (!cmake.incomplete || wrong.at.file === cmake.file)) {
      const message = `CMake builds the library ${quote(wrong.text)}, but the Makefile copies ${quote(`lib${name}.so`)}, so the build fails.`;
      yield { rule: "cmake/target-name", at: wrong.at, message, help: `Write \`\${EXTENSION_NAME}\` here.` };
    }
  },
});

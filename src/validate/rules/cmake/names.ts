import type { CmakeArgument } from "../../../project/cmake/commands.js";
import { argumentAfter, type CmakeScript, callsOf } from "../../../project/cmake/script.js";
import { LIBRARY_TARGET } from "../../../project/make/upstream.js";
import type { Project } from "../../../project/project.js";
import { isKnown } from "../../../project/unknown.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault } from "../../check.js";

const BUILDERS = [
  "build_loadable_extension",
  "build_extension_library",
  "build_loadable_extension_capi",
  "build_loadable_extension_capi_unstable",
];

/** The first of some names, if all could be read and none is the wanted one. */
function wrongName(names: readonly (CmakeArgument | undefined)[], wanted: string): CmakeArgument | undefined {
  return names.every((each) => each && isKnown(each.text) && each.text !== wanted) ? names[0] : undefined;
}

function sharedLibraryNames(cmake: CmakeScript): (CmakeArgument | undefined)[] {
  const shared = callsOf(cmake, "add_library").filter(
    ({ args }) =>
      !/^(?:STATIC|OBJECT|INTERFACE|ALIAS|UNKNOWN)$/.test(args[1]?.text ?? "") &&
      !args.some(({ text }) => text === "IMPORTED"),
  );
  const renames = callsOf(cmake, "set_target_properties", "set_property");
  return shared.flatMap(({ args: [target] }) => {
    const own = renames.filter(({ args }) =>
      args.slice(0, 2).some(({ text }) => text === target?.text || !isKnown(text)),
    );
    const outputs = own.flatMap(
      (call) => argumentAfter(call, "OUTPUT_NAME") ?? argumentAfter(call, "LIBRARY_OUTPUT_NAME") ?? [],
    );
    return outputs.length === 0 || own.some(({ maybe }) => maybe) ? [...outputs, target] : outputs;
  });
}

function* cppFaults(project: Project, name: string): Generator<Fault<"cmake/load-name" | "cmake/target-name">> {
  const config = project.extensionConfig;
  if (config && !config.incomplete && !project.ownLoad()) {
    const loads = callsOf(config, "duckdb_extension_load");
    const local = loads.find((call) => argumentAfter(call, "SOURCE_DIR"))?.args[0];
    if (loads.every(({ args }) => isKnown(args[0]?.text ?? ""))) {
      yield {
        rule: "cmake/load-name",
        at: local?.at ?? config.file.at(),
        message: `${local ? `This adds ${quote(local.text)} to DuckDB's build, and nothing adds` : "Nothing adds"} ${quote(name)}, so the registry finds no extension to publish.`,
        help: `Write \`duckdb_extension_load(${name} SOURCE_DIR \${CMAKE_CURRENT_LIST_DIR})\`.`,
      };
    }
  }
  const cmake = project.cmake();
  const wrong = cmake?.incomplete
    ? undefined
    : wrongName(
        callsOf(cmake, ...BUILDERS).map(({ args }) => args[0]),
        name,
      );
  if (wrong) {
    const message = `CMake builds the extension ${quote(wrong.text)}, but DuckDB's build and the registry look for ${quote(name)}, so they fail.`;
    yield {
      rule: "cmake/target-name",
      at: wrong.at,
      message,
      help: `Pass ${quote(name)} here, or set the variable to it.`,
    };
  }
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
  *run({ project }) {
    const { name, makefile } = project;
    if (name === undefined) return;
    if (project.flavour === "cpp") yield* cppFaults(project, name);

    const cmake = project.flavour === "c" ? project.cmake() : undefined;
    const built = project.makeVariable("EXTENSION_NAME");
    if (!cmake || cmake.incomplete || !makefile || built !== name) return;
    const copies = makefile.targets.get(LIBRARY_TARGET)?.recipe.join().includes("OUTPUT_LIB_PATH_RELEASE");
    const rearranged =
      /OUTPUT_LIB_PATH|EXTRA_COPY_STEP/.test(makefile.file.text) ||
      callsOf(cmake, "add_custom_command").some(
        ({ args }) =>
          args.some(({ text }) => text === "POST_BUILD") && args.some(({ text }) => text.includes(`lib${name}.`)),
      );
    const wrong = copies && !rearranged ? wrongName(sharedLibraryNames(cmake), name) : undefined;
    if (wrong) {
      const message = `CMake builds the library ${quote(wrong.text)}, but the Makefile copies ${quote(`lib${name}.so`)}, so the build fails.`;
      yield { rule: "cmake/target-name", at: wrong.at, message, help: `Write \`\${EXTENSION_NAME}\` here.` };
    }
  },
});

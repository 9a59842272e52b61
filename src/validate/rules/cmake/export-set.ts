import { EVERYWHERE } from "../../../ecosystem/traits.js";
import {
  type CmakeCall,
  type CmakeScript,
  callsOf,
  hasArgument,
  sureArguments,
} from "../../../formats/cmake/script.js";
import { isKnown } from "../../../formats/unknown.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";
import { onAnyPlatform } from "../portability/platforms.js";

/** The project's own libraries that an exported target links, and that nothing exports. */
function unexported(
  cmake: CmakeScript | undefined,
  target: string,
  argumentsOf: (call: CmakeCall) => CmakeCall["args"],
) {
  const exports = callsOf(cmake, "install").filter(
    (call) => hasArgument(call, "TARGETS") && hasArgument(call, "EXPORT"),
  );
  const exported = new Set(
    exports.flatMap(({ args }) =>
      args
        .slice(
          0,
          args.findIndex(({ text }) => text === "EXPORT"),
        )
        .map(({ text }) => text),
    ),
  );
  if (![...exported].every(isKnown) || !exports.some((call) => argumentsOf(call).some(({ text }) => text === target)))
    return [];
  // A subfolder may export its library in a way that was not read.
  const own = callsOf(cmake, "add_library")
    .filter(
      (call) =>
        (call.at.file === cmake?.file || !cmake?.incomplete) &&
        !hasArgument(call, "IMPORTED") &&
        !hasArgument(call, "ALIAS"),
    )
    .flatMap((call) => argumentsOf(call)[0]?.text ?? []);
  const lacking = new Set(own.filter((library) => !exported.has(library)));
  const links = callsOf(cmake, "target_link_libraries").filter(({ args }) => args[0]?.text === target);
  return links.flatMap(argumentsOf).filter(({ text }) => lacking.has(text));
}

const exporting = (targets: string): string => `add_library(side STATIC src/my_ext.cpp)
target_link_libraries(my_ext_extension side)
install(TARGETS ${targets} EXPORT "\${DUCKDB_EXPORT_SET}" DESTINATION lib)`;

export const exportSet = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/export-set": {
      impact: "blocker",
      summary:
        "CMake stops, as the extension links a library of the project that is in no export set. The extension is in DuckDB's export set, so each such library must be installed with it.",
      example: {
        project: "cpp",
        file: "CMakeLists.txt",
        bad: exporting("my_ext_extension"),
        good: exporting("my_ext_extension side"),
      },
    },
  },
  *run(subject) {
    const { project } = subject;
    const target = `${project.name}_extension`;
    if (project.flavour !== "cpp" || callsOf(project.cmake(), "add_library").length === 0) return;
    if (unexported(project.cmake(), target, ({ args }) => args).length === 0) return;
    yield* onAnyPlatform(subject, EVERYWHERE, (build) =>
      unexported(build.configured(), target, sureArguments).map(({ text, at }) => ({
        rule: "cmake/export-set" as const,
        at,
        message: `${quote(text)} is in no export set, though the exported extension links it, so CMake stops`,
        help: `Add it to \`install(TARGETS ...)\`, or link it as ${quote(`$<BUILD_INTERFACE:${text}>`)}.`,
      })),
    );
  },
});

import { VERSION_MACROS } from "../../../ecosystem/cpp-build.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { buildDefines, type CppCode, cppCodeOf } from "../../../project/cpp/for-release.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck } from "../../check.js";

/** The first condition on each version macro that nothing defines. */
export function undefinedVersionMacros({ project, files }: CppCode): { macro: string; at: Place }[] {
  const directives = files.filter(({ file }) => /DUCKDB_\w+_VERSION/.test(file.text)).flatMap(directivesOf);
  return VERSION_MACROS.flatMap((macro) => {
    const naming = directives.filter(({ text }) => text.includes(macro));
    const isDefined = naming.some(({ name, text }) => name === "define" && text.startsWith(macro));
    return naming[0] && !isDefined && !buildDefines(project, macro) ? { macro, at: naming[0].at } : [];
  });
}

export const passMacro = (macro: string): string => `add_definitions(-D${macro}=\${${macro}})`;

export const versionMacro = defineCheck({
  needs: ["project"],
  rules: {
    "abi/version-macro-undefined": {
      impact: "fragile",
      summary:
        "C++ code chooses by `DUCKDB_MAJOR_VERSION` or its like, which DuckDB's build does not define for extensions.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: "#if DUCKDB_MAJOR_VERSION >= 2\n#endif",
        good: '#if __has_include("duckdb/common/vector/flat_vector.hpp")\n#endif',
      },
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp") return;
    for (const { macro, at } of undefinedVersionMacros(cppCodeOf(project, duckdb))) {
      yield {
        rule: "abi/version-macro-undefined",
        at,
        message: `DuckDB's build does not define \`${macro}\` for an extension, so it counts as 0 in every release.`,
        help: `Put \`${passMacro(macro)}\` at the top of CMakeLists.txt.`,
      };
    }
  },
});

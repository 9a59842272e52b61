import { cureFor } from "../../../ecosystem/breaks/index.js";
import { cppCodeOf, isRemovedHeader } from "../../../project/cpp/for-release.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

export const cppHeaders = defineCheck({
  needs: ["project"],
  rules: {
    "abi/header-removed": {
      impact: "blocker",
      summary:
        "A C++ source, or one of the project's headers that it leads to, includes a header that DuckDB 2.0 no longer has. In a file that may not be compiled, this is a warning.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: '#include "duckdb/main/materialized_query_result.hpp"',
        good: '#include "duckdb/main/extension/extension_loader.hpp"',
      },
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp") return;
    const { files, preprocess, compiles } = cppCodeOf(project, duckdb);
    for (const code of files) {
      for (const { header, at, inForce, own } of preprocess(code).includes) {
        // A project may carry its own copy of one.
        if (own || inForce !== "yes" || !isRemovedHeader(header, duckdb)) continue;
        if (compiles(code, at.start) === "no") continue;
        const isCompiled = compiles(code, at.start) === "yes";
        const cure = cureFor(header, duckdb) ?? "Search that release's `src/include` for what you use from it.";
        yield {
          rule: "abi/header-removed",
          at,
          message: `DuckDB ${duckdb} has no ${quote(header)}, so ${isCompiled ? "the build fails" : "this file does not compile"}.`,
          help: `${cure} To serve the older releases too, choose with \`#if __has_include(...)\`.`,
          impact: isCompiled ? undefined : "fragile",
        };
      }
    }
  },
});

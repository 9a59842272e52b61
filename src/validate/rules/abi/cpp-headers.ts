import { compareReleases } from "../../../ecosystem/releases.js";
import { HEADERS_REMOVED_IN, REMOVED_HEADERS } from "../../../ecosystem/removed-headers.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { outsideConditions } from "../../../formats/code/conditional.js";
import { compiledCode, shippedCode } from "../../../project/code/compiled.js";
import { quote } from "../../../support/text.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck } from "../../check.js";

/** Masking blanks a quoted path, so this reads the text, and asks the mask only whether the `#` is code. */
function includesAmong(code: CodeFile, headers: ReadonlySet<string>): { header: string; at: Place }[] {
  const found = Array.from(code.file.text.matchAll(/#[ \t]*include[ \t]*["<](duckdb\/[\w/]+\.hpp)/g))
    .filter(({ 1: header = "", index }) => headers.has(header) && code.masked[index] === "#")
    .map(({ 0: whole, 1: header = "", index }) => ({
      header,
      at: code.file.at(index + whole.length - header.length, index + whole.length),
    }));
  return outsideConditions(code, found);
}

export const cppHeaders = defineCheck({
  needs: ["project"],
  rules: {
    "abi/header-removed": {
      impact: "blocker",
      summary:
        "A C++ source includes a header that DuckDB 2.0 no longer has. In a file that the build is not seen to compile, it is a warning.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: '#include "duckdb/main/materialized_query_result.hpp"',
        good: '#include "duckdb/main/extension/extension_loader.hpp"',
      },
    },
  },
  *run({ project, settings: { duckdb } }) {
    if (project.flavour !== "cpp" || compareReleases(duckdb, HEADERS_REMOVED_IN) < 0) return;
    const removed = new Set(REMOVED_HEADERS.match(/\S+/g)?.map((header) => `duckdb/${header}.hpp`));
    // A project may carry its own copy of one.
    for (const { file } of project.code()) removed.delete(file.path.slice(file.path.lastIndexOf("duckdb/")));
    const compiled = new Set(compiledCode(project));
    for (const code of shippedCode(project)) {
      for (const { header, at } of includesAmong(code, removed)) {
        yield {
          rule: "abi/header-removed",
          at,
          message: `DuckDB ${duckdb} has no ${quote(header)}, so ${compiled.has(code) ? "the build fails" : "this file does not compile"}.`,
          help: "Search that release's `src/include` for what you use from it. To serve the older releases too, choose with `#if __has_include(...)`.",
          impact: compiled.has(code) ? undefined : "fragile",
        };
      }
    }
  },
});

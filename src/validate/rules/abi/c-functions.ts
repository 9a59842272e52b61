import { LATER_C_FUNCTIONS } from "../../../ecosystem/c-api.js";
import { compareReleases, parseRelease } from "../../../ecosystem/releases.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { outsideConditions } from "../../../formats/code/conditional.js";
import { compiledCode, gathersSources, shippedCode } from "../../../project/code/compiled.js";
import { quote } from "../../../support/text.js";
import type { Place } from "../../../tree/source-file.js";
import { defineCheck } from "../../check.js";

/** From each function that `target` lacks to the API that has it. */
function functionsBeyond(target: string): Map<string, string> {
  const later = LATER_C_FUNCTIONS.filter(([api]) => api === "unstable" || compareReleases(api, target) > 0);
  return new Map(later.flatMap(([api, names]) => names.split(/\s+/).map((name) => [`duckdb_${name}`, api] as const)));
}

/** The first call of each function outside every `#if`. */
function unconditionalCalls(code: CodeFile, names: Map<string, string>): Map<string, Place> {
  const calls = new Map<string, Place>();
  for (const { groups, at } of outsideConditions(code, code.search("duckdb_", /(?<![.>])\b(duckdb_\w+)(?=\s*\()/g))) {
    const [name = ""] = groups;
    if (names.has(name) && !calls.has(name)) calls.set(name, at);
  }
  return calls;
}

/** The `duckdb_` functions and macros that a file defines itself. */
function definedIn(code: CodeFile): string[] {
  return code
    .search("duckdb_", /#\s*define\s+(duckdb_\w+)|\b(duckdb_\w+)\s*\(/g)
    .flatMap(({ groups: [macro, name = ""], at }) => macro ?? (code.hasBodyAfter(at.end - 1) ? name : []));
}

export const cFunctions = defineCheck({
  needs: ["project"],
  rules: {
    "abi/function-outside-api": {
      impact: "blocker",
      summary:
        "A C source calls a function that the targeted stable C API lacks. In a file that the build is not seen to compile, it is a warning.",
      example: {
        project: "c",
        file: "src/my_ext.c",
        bad: "duckdb_scalar_function_set_bind(function, bind);",
        good: "duckdb_scalar_function_set_function(function, run);",
      },
    },
  },
  *run({ project }) {
    const target =
      project.flavour === "c" && project.abiType === "C_STRUCT" ? parseRelease(project.targetVersion ?? "") : undefined;
    if (!target) return;
    const beyond = functionsBeyond(target);
    const mentionsOne = ({ file }: CodeFile): boolean =>
      (file.text.match(/\bduckdb_\w+/g) ?? []).some((name) => beyond.has(name));
    const candidates = shippedCode(project).filter((code) => code.language === "c" && mentionsOne(code));
    if (candidates.length === 0) return;
    const compiled = compiledCode(project);
    // With this the header offers every function, whatever the binary is stamped with.
    const unlocked =
      project
        .cmake()
        ?.commands.some(
          ({ maybe, args }) => !maybe && args.some(({ text }) => text.includes("API_VERSION_UNSTABLE")),
        ) ||
      project
        .code()
        .some(
          (code) =>
            code.search("API_VERSION_UNSTABLE", /#\s*define\s+DUCKDB_EXTENSION_API_VERSION_UNSTABLE/g).length > 0,
        );
    const defined = new Set(candidates.flatMap(definedIn));
    const gathers = gathersSources(project);
    for (const code of candidates) {
      const isCompiled = compiled.includes(code) || (gathers && /^src\/.*\.c(?:pp)?$/.test(code.file.path));
      for (const [name, at] of unconditionalCalls(code, beyond)) {
        if (defined.has(name)) continue;
        const api = beyond.get(name);
        const outcome = unlocked
          ? "on another release the call may reach the wrong function"
          : `the extension ${isCompiled ? "does" : "may"} not build or load`;
        yield {
          rule: "abi/function-outside-api",
          at,
          message: `${quote(name)} is not in the stable C API ${target}, so ${outcome}.`,
          help:
            api === "unstable"
              ? "Do without it, or set `USE_UNSTABLE_C_API = 1`."
              : `Do without it, or set \`TARGET_DUCKDB_VERSION = ${api}\`, which older releases refuse.`,
          impact: unlocked || !isCompiled ? "fragile" : undefined,
        };
      }
    }
  },
});

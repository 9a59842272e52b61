import { LATER_C_FUNCTIONS } from "../../../ecosystem/c-api.js";
import { compareReleases, parseRelease } from "../../../ecosystem/releases.js";
import type { CodeFile } from "../../../project/code/code-file.js";
import { compiledCode, gathersSources, shippedCode } from "../../../project/code/compiled.js";
import { closingOf } from "../../../project/code/mask.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

/** From each function that `target` lacks to the API that has it. */
function functionsBeyond(target: string): Map<string, string> {
  const later = LATER_C_FUNCTIONS.filter(([api]) => api === "unstable" || compareReleases(api, target) > 0);
  return new Map(later.flatMap(([api, names]) => names.split(/\s+/).map((name) => [`duckdb_${name}`, api] as const)));
}

/** The first call of each function outside every `#if`, which may be there to choose by API version. */
function unconditionalCalls({ masked }: CodeFile, names: Map<string, string>): Map<string, number> {
  const calls = new Map<string, number>();
  const open: boolean[] = [];
  for (const match of masked.matchAll(
    /^[ \t]*#[ \t]*(?:(ifndef\s+(\w+)\s*#\s*define\s+\2\b)|(if)|(endif))|(?<![.>])\b(duckdb_\w+)\s*\(/gm,
  )) {
    const [, includeGuard, , opens, closes, name = ""] = match;
    if (includeGuard || opens) open.push(!includeGuard);
    else if (closes) open.pop();
    else if (names.has(name) && !calls.has(name) && !open.includes(true)) calls.set(name, match.index);
  }
  return calls;
}

function definesItself(code: CodeFile, name: string): boolean {
  return code
    .search(name, new RegExp(`(#\\s*define\\s+)?\\b${name}\\b\\s*\\(?`, "g"))
    .some(
      ({ groups, at }) =>
        groups[0] ||
        (code.masked[at.end - 1] === "(" && /^\s*\{/.test(code.masked.substr(closingOf(code.masked, at.end - 1), 50))),
    );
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
    for (const code of candidates) {
      const isCompiled =
        compiled.includes(code) || (gathersSources(project) && /^src\/.*\.c(?:pp)?$/.test(code.file.path));
      for (const [name, start] of unconditionalCalls(code, beyond)) {
        if (candidates.some((other) => definesItself(other, name))) continue;
        const api = beyond.get(name);
        const outcome = unlocked
          ? "on another release the call may reach the wrong function"
          : `the extension ${isCompiled ? "does" : "may"} not build or load`;
        yield {
          rule: "abi/function-outside-api",
          at: code.file.at(start, start + name.length),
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

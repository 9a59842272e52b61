import { LATE_SLOTS_API, LATE_SLOTS_ORDERED_SINCE, shareNoLateSlot } from "../../../ecosystem/late-slots.js";
import {
  compareReleases,
  crateOfRelease,
  NEWEST_LINE,
  parseRelease,
  shareUnstableLayout,
} from "../../../ecosystem/releases.js";
import { lateUsesInRust } from "../../../project/c-api/late-uses.js";
import { apiOfLaterFunctions, callsOfApi } from "../../../project/c-api/later-calls.js";
import { oldestStableStamp, unlocksHeader } from "../../../project/c-api/stable-stamp.js";
import { bindingsOf } from "../../../project/cargo/bindings.js";
import { compiledCode, gathersSources } from "../../../project/code/compiled.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, type Fault } from "../../check.js";

const rule = "abi/function-outside-api";

function firstOfEach<Use>(uses: readonly Use[], keyOf: (use: Use) => string): Use[] {
  return [...new Map(uses.toReversed().map((use) => [keyOf(use), use])).values()];
}

function* faultsInC(project: Project, target: string): Generator<Fault<typeof rule>> {
  const apis = apiOfLaterFunctions();
  const isBeyond = (name: string, api = apis.get(name)): boolean =>
    api !== undefined && (api === "unstable" || compareReleases(api, target) > 0);
  const calls = callsOfApi(project, { has: isBeyond }).filter(
    ({ code, conditional }) => code.language === "c" && !conditional,
  );
  if (calls.length === 0) return;
  const [compiled, gathers, unlocked] = [compiledCode(project), gathersSources(project), unlocksHeader(project)];
  for (const { name, at, code } of firstOfEach(calls, (call) => `${call.name} ${call.at.file.path}`)) {
    const isCompiled = compiled.includes(code) || (gathers && /^src\/.*\.c(?:pp)?$/.test(code.file.path));
    const api = apis.get(name);
    const outcome = unlocked
      ? "on another release the call may reach the wrong function"
      : `the extension ${isCompiled ? "does" : "may"} not build or load`;
    yield {
      rule,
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

/** Rust's bindings offer every slot, so the build succeeds and the fault shows only when the call is made. */
function* faultsInRust(project: Project, target: string, release: string): Generator<Fault<typeof rule>> {
  const [cargo, uses] = [project.cargo(), lateUsesInRust(project)];
  if (!cargo || uses.length === 0) return;
  const { outdatedBindings } = oldestStableStamp(project);
  const isCovered = compareReleases(target, LATE_SLOTS_API) >= 0;
  if (isCovered && !outdatedBindings) return;
  const bound = bindingsOf(cargo)?.release ?? NEWEST_LINE.duckdb;
  const failsHere = !shareUnstableLayout(bound, release);
  const outcome = failsHere
    ? `DuckDB ${release} orders that part of its function table otherwise than the bindings, which are for ${bound}`
    : `the target ${target} lets other releases load the binary, and they order that part of the function table otherwise`;
  const steps = [
    ...(isCovered ? [] : [`set \`TARGET_DUCKDB_VERSION = ${LATE_SLOTS_API}\`, which older releases refuse`]),
    ...(outdatedBindings ? [`require bindings of ${crateOfRelease(LATE_SLOTS_ORDERED_SINCE)} or later`] : []),
  ];
  for (const { name, at, certain } of firstOfEach(uses, (use) => `${use.certain} ${use.at.file.path}`)) {
    yield {
      rule,
      at,
      message: `${quote(name)} uses a function that was added late to the C API's function table, but ${outcome}. The call can crash DuckDB.`,
      help: `Do without it, or ${steps.join(", and ")}. \`duckext upgrade\` does that.`,
      impact: certain && shareNoLateSlot(bound, release) ? undefined : "fragile",
    };
  }
}

export const cFunctions = defineCheck({
  needs: ["project"],
  rules: {
    [rule]: {
      impact: "blocker",
      summary:
        "The code calls a function that is not in the version of the stable C API that the Makefile targets. This is a warning in a C file that may not be compiled, and in Rust code that could crash only another DuckDB release.",
      example: {
        project: "c",
        file: "src/my_ext.c",
        bad: "duckdb_scalar_function_set_bind(function, bind);",
        good: "duckdb_scalar_function_set_function(function, run);",
      },
    },
  },
  run({ project, settings }) {
    const target = project.abiType === "C_STRUCT" ? parseRelease(project.targetVersion ?? "") : undefined;
    if (target && project.flavour === "c") return faultsInC(project, target);
    return target ? faultsInRust(project, target, settings.duckdb) : [];
  },
});

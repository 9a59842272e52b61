import { compareReleases, crateOfRelease, parseRelease, shareUnstableLayout } from "../../../ecosystem/releases.js";
import { usesSecondApi } from "../../../project/c-api/second-api.js";
import { bindingsOf, NEWEST_NEO_RELEASE, neoRequirement } from "../../../project/cargo/bindings.js";
import { defineCheck, described } from "../../check.js";

export const abiBindings = defineCheck({
  needs: ["project"],
  rules: {
    "abi/bindings-differ": {
      impact: "invalid",
      summary:
        "The extension uses the unstable C API, and its Rust bindings were made for another DuckDB release than the Makefile targets. A call may then reach the wrong function. Where both releases have the same function table, this is a note.",
      example: described(
        "an unstable build that targets v1.5.6, with libduckdb-sys 1.4.4",
        "the same with libduckdb-sys 1.10506.0",
      ),
    },
  },
  *run({ project }) {
    const cargo = project.cargo();
    const target = parseRelease(project.targetVersion ?? "");
    if (!cargo || !target || project.abiType !== "C_STRUCT_UNSTABLE") return;
    const bindings = bindingsOf(cargo);
    if (!bindings || bindings.release === target) return;
    const differ = `The bindings (${bindings.version}) are for DuckDB ${bindings.release}, and the build targets ${target}.`;
    const fault = { rule: "abi/bindings-differ", at: bindings.at } as const;
    if (usesSecondApi(project)) {
      yield {
        ...fault,
        message: `${differ} The second C API is not stable, so LOAD fails or a call reaches the wrong function.`,
        help:
          compareReleases(target, NEWEST_NEO_RELEASE) > 0
            ? `Target ${bindings.release} until duckdb-neo has a version for ${target}, and then require that one.`
            : `Require duckdb-neo \`${neoRequirement(target)}\`, and update Cargo.lock.`,
        impact: "blocker",
      };
      return;
    }
    const compatible = shareUnstableLayout(bindings.release, target);
    yield {
      ...fault,
      message: `${differ} ${compatible ? "The two share a function table, so it works." : "Their unstable functions lie in another order, so a call may reach the wrong one."}`,
      help: `Require \`=${crateOfRelease(target)}\`, and update Cargo.lock.`,
      impact: compatible ? "advice" : undefined,
    };
  },
});

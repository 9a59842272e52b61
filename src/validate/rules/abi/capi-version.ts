import { declaresSecondApi, usesSecondApi } from "../../../project/c-api/second-api.js";
import { defineCheck, described } from "../../check.js";
import { intendedPlatforms } from "../list-value.js";

export const capiVersion = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "abi/capi-version": {
      impact: "fragile",
      summary:
        "DuckDB 2.0 has a second C API, and the Makefile's `CAPI_VERSION` does not match the one that the code uses. The WebAssembly build then exports the wrong entry point.",
      example: described(
        "`CAPI_VERSION = 2`, with an entry point of the first C API and wasm not excluded",
        "the same without it",
      ),
    },
  },
  *run({ project, descriptor, settings }) {
    const { makefile, abiType } = project;
    if (!makefile || abiType === undefined || abiType === "CPP") return;
    if (makefile.variables.has("CAPI_VERSION") && project.makeVariable("CAPI_VERSION") === undefined) return;
    const second = usesSecondApi(project);
    // A stable stamp on the second API is a finding of its own.
    if (second === declaresSecondApi(project) || (second && abiType === "C_STRUCT")) return;
    const wasm = intendedPlatforms(descriptor, settings.duckdb).filter((platform) => platform.startsWith("wasm"));
    if (wasm.length === 0) return;
    yield {
      rule: "abi/capi-version",
      at: makefile.placeOf(makefile.variables.has("CAPI_VERSION") ? "CAPI_VERSION" : "USE_UNSTABLE_C_API"),
      message: `The code uses the ${second ? "second" : "first"} C API, but the link for ${wasm.join(", ")} exports the other one's entry point.`,
      help: `${second ? "Set `CAPI_VERSION = 2`" : "Remove `CAPI_VERSION`"}, or add \`${wasm.join(";")}\` to \`excluded_platforms\`.`,
    };
  },
});

import { validateExcludedPlatforms, validateOptInPlatforms } from "../../fields/platform.js";
import { defineCheck, fieldRules } from "../check.js";
import { listFaults } from "./list-value.js";

const excluding = (bad: string, good: string) => ({
  bad: `excluded_platforms: ${bad}`,
  good: `excluded_platforms: ${good}`,
});
const WASM = "wasm_mvp;wasm_eh;wasm_threads";
const ALL_BUT_ONE = `linux_arm64;osx_arm64;windows_amd64;windows_amd64_mingw;${WASM}`;

export const platforms = defineCheck({
  needs: ["descriptor"],
  rules: {
    "platform/not-a-string": {
      impact: "invalid",
      summary:
        "The platforms are written as a YAML list, which the registry ignores. It takes one string, with `;` between the platforms.",
      example: excluding("[wasm_mvp, wasm_eh]", "wasm_mvp;wasm_eh"),
    },
    ...fieldRules({
      "platform/separator": {
        summary:
          "A comma or a space stands between two platforms. The builds for DuckDB 1.x split the list only at `;`, and so miss those platforms.",
        example: excluding("wasm_mvp, wasm_eh", "wasm_mvp;wasm_eh"),
      },
      "platform/unknown": {
        summary: "The registry ignores a platform that it does not know.",
        example: excluding("macos_arm64", "osx_arm64"),
      },
      "platform/group": {
        summary: "The registry knows no group names such as `wasm` or `windows`.",
        example: excluding("wasm", WASM),
      },
      "platform/repeated": {
        summary: "A platform is listed twice. One of the two may have been meant as another.",
        example: excluding("wasm_eh;wasm_eh", "wasm_eh;wasm_mvp"),
      },
      "platform/retired": {
        summary: "The descriptor excludes a platform that the registry no longer builds, which has no effect.",
        example: excluding("wasm_eh;windows_amd64_rtools", "wasm_eh"),
      },
      "platform/opt-in": {
        summary:
          "Excluding a platform that is built only on request changes nothing, nor does requesting one that is always built.",
        example: excluding("wasm_eh;linux_amd64_musl", "wasm_eh"),
      },
      "platform/opt-in-lost": {
        summary:
          "A platform in `opt_in_platforms` will not be built, as it is also excluded or the registry has retired it.",
        example: excluding(
          "windows_arm64\nopt_in_platforms: windows_arm64",
          "wasm_eh\nopt_in_platforms: windows_arm64",
        ),
      },
      "platform/all-excluded": {
        summary: "Every platform is excluded, so nobody could install the extension.",
        example: excluding(`linux_amd64;${ALL_BUT_ONE}`, ALL_BUT_ONE),
      },
    }),
  },
  *run({ descriptor, settings }) {
    const options = {
      duckdb: settings.duckdb,
      extraPlatforms: settings.config.platforms,
      optIn: descriptor.text("extension", "opt_in_platforms"),
      excluded: descriptor.text("extension", "excluded_platforms"),
    };
    yield* listFaults(descriptor, "excluded_platforms", "platform/not-a-string", (list) =>
      validateExcludedPlatforms(list, options),
    );
    yield* listFaults(descriptor, "opt_in_platforms", "platform/not-a-string", (list) =>
      validateOptInPlatforms(list, options),
    );
  },
});

import { TOOLCHAINS } from "../../ecosystem/toolchains.js";
import { effectiveItems } from "../../fields/list.js";
import { namesNoToolchain, REMOVE_THE_KEY, validateToolchains } from "../../fields/toolchain.js";
import { type ToolchainNeed, toolchainNeeds } from "../../project/toolchain-needs.js";
import { defineCheck, type Fault, fieldRules } from "../check.js";
import { intendedPlatforms, listFaults, meantList } from "./list-value.js";
import { naming } from "./portability/platforms.js";

const KEY = "requires_toolchains";
const requiring = (bad: string, good: string) => ({ bad: `${KEY}: ${bad}`, good: `${KEY}: ${good}` });

/** With no project to read, `build` is the only hint, and authors often fill it in wrongly. */
const SAID_BY_BUILD_KEY: ToolchainNeed = {
  toolchain: "rust",
  reason: "runs Cargo, as `build` says",
  lackingOn: "linux",
  certain: false,
};

export const toolchains = defineCheck({
  needs: ["descriptor"],
  rules: {
    "toolchain/not-a-string": {
      impact: "invalid",
      summary:
        "`requires_toolchains` is a YAML list, for which the registry installs nothing. It takes one string, with `;` between the toolchains.",
      example: requiring("[go, python3]", "go;python3"),
    },
    ...fieldRules({
      "toolchain/separator": {
        summary:
          "A comma or a space stands between two toolchains. The registry splits the list only at `;`, and so does not install them.",
        example: requiring("python3; go", "python3;go"),
      },
      "toolchain/unknown": {
        summary: "The registry installs nothing for a toolchain that it does not know.",
        example: requiring("python", "python3"),
      },
      "toolchain/no-effect": {
        summary: "`requires_toolchains` names a tool that every build has already, such as CMake.",
        example: requiring("go;cmake", "go"),
      },
      "toolchain/repeated": {
        summary: "A toolchain is listed twice. One of the two may have been meant as another.",
        example: requiring("go;go", "go"),
      },
    }),
    "toolchain/missing": {
      impact: "blocker",
      summary:
        "The build needs a toolchain, such as Rust, that `requires_toolchains` does not ask the registry to install. Where the need is only likely, this is a warning.",
      example: { project: "rust", ...requiring("python3", "rust;python3") },
    },
  },
  *run({ descriptor, project, settings }) {
    const { toolchains: extra } = settings.config;
    const meant = meantList(descriptor, KEY);
    const ofValue = [
      ...listFaults(descriptor, KEY, "toolchain/not-a-string", (list) => validateToolchains(list, extra)),
    ];
    const [first] = ofValue;
    const isUseless = first?.fix && first.rule === "toolchain/not-a-string" && namesNoToolchain(meant.join(";"), extra);
    yield* isUseless ? [{ ...first, help: REMOVE_THE_KEY, fix: undefined }] : ofValue;
    if (descriptor.entry("extension", "name") === undefined) return;

    const saysCargo = descriptor.text("extension", "build")?.toLowerCase() === "cargo";
    const needs = project ? toolchainNeeds(project) : saysCargo ? [SAID_BY_BUILD_KEY] : [];
    for (const { toolchain, reason, lackingOn, certain } of needs) {
      if (effectiveItems(descriptor.text("extension", KEY) ?? "").includes(toolchain)) continue;
      const failing = intendedPlatforms(descriptor, settings.duckdb).filter((platform) =>
        platform.startsWith(lackingOn),
      );
      if (failing.length === 0 || (!certain && meant.includes(toolchain))) continue;
      const list = [...new Set([...meant.filter((item) => TOOLCHAINS.includes(item)), toolchain])].join(";");
      const fault: Fault<"toolchain/missing"> = {
        rule: "toolchain/missing",
        at: descriptor.placeOf("extension", KEY),
        message: `The build ${reason}, but the registry will not install \`${toolchain}\`, so it ${certain ? "fails" : "may fail"}`,
        help: `Write \`${KEY}: ${list}\` under \`extension:\`.`,
        impact: certain ? undefined : project ? "fragile" : "invalid",
      };
      // Linux is the one platform that nobody would exclude.
      yield lackingOn === "osx" ? naming(fault, failing) : { ...fault, message: `${fault.message}.` };
    }
  },
});

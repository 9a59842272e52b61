import { validateExtensionVersion } from "../../fields/version.js";
import { describeNode, isNull } from "../../formats/yaml/nodes.js";
import { quote } from "../../support/text.js";
import { defineCheck, faultsOf, fieldRules } from "../check.js";
import { rewriteScalar } from "../yaml-edits.js";

export const extensionVersion = defineCheck({
  needs: ["descriptor"],
  rules: {
    ...fieldRules({
      "version/not-a-version": {
        summary:
          "The version has none of the three forms that tell users how stable an extension is: `0.y.z` (pre-release), `x.y.z` (stable) or a commit hash (unstable).",
        example: { bad: "version: latest", good: "version: 0.1.0" },
      },
      "version/date-stamp": {
        summary:
          "The version is a date. That works, but it does not tell users whether the extension is a pre-release or stable.",
        example: { bad: "version: 2025120401", good: "version: 0.1.0" },
      },
      "version/v-prefix": {
        summary:
          "The version starts with a `v`, as its git tag does. In the descriptor, as in Cargo, a version is written without it.",
        example: { bad: "version: v0.1.0", good: "version: 0.1.0" },
      },
    }),
    "version/read-as-number": {
      impact: "invalid",
      summary: "YAML reads the version as a number and changes it: `0.20` becomes 0.2, and `0123456` becomes 42798.",
      example: { bad: "version: 0123456", good: 'version: "0123456"' },
    },
  },
  *run({ descriptor }) {
    const value = descriptor.entry("extension", "version")?.value;
    if (!value || isNull(value)) return;
    const at = descriptor.at(value);
    if (value.kind !== "scalar") {
      const message = `The version is ${describeNode(value)}, so users cannot tell how stable the extension is.`;
      yield { rule: "version/not-a-version", at, message, help: "Write one version, as in `0.1.0`." };
      return;
    }
    if (value.printed !== value.text && (value.type === "int" || value.type === "float")) {
      yield {
        rule: "version/read-as-number",
        at,
        message: `YAML reads ${quote(value.text)} as a number, so the version becomes ${quote(value.printed)}.`,
        help: `Put it in quotes: ${quote(`"${value.text}"`)}.`,
        fix: rewriteScalar(descriptor, value, value.text),
      };
    }
    yield* faultsOf(validateExtensionVersion(value.text), at);
  },
});

import { validateSpdxLicense } from "../../fields/license.js";
import { describeNode, isNull } from "../../formats/yaml/nodes.js";
import { defineCheck, faultsOf, fieldRules } from "../check.js";
import { rewriteScalar } from "../yaml-edits.js";

export const extensionLicense = defineCheck({
  needs: ["descriptor"],
  rules: fieldRules({
    "license/not-spdx": {
      summary: "The licence is not an SPDX id or expression, so no tool can tell what users may do.",
      example: { bad: "license: BSL 1.1", good: "license: BUSL-1.1" },
    },
    "license/letter-case": {
      summary: "The licence is an SPDX id in the wrong letter case, which tools that match ids exactly refuse.",
      example: { bad: "license: apache-2.0", good: "license: Apache-2.0" },
    },
    "license/deprecated": {
      summary: "SPDX has deprecated this licence id, so licence scanners may not accept it.",
      example: { bad: "license: GPL-3.0", good: "license: GPL-3.0-or-later" },
    },
  }),
  *run({ descriptor }) {
    const value = descriptor.entry("extension", "license")?.value;
    if (!value || isNull(value)) return;
    const at = descriptor.at(value);
    if (value.kind === "scalar") {
      yield* faultsOf(validateSpdxLicense(value.text.trim()), at, (text) => rewriteScalar(descriptor, value, text));
    } else {
      const message = `The licence is ${describeNode(value)}, not an SPDX id or expression.`;
      yield { rule: "license/not-spdx", at, message, help: "Join the ids with OR or AND, as in `MIT OR Apache-2.0`." };
    }
  },
});

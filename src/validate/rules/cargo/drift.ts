import { licenseIdsOf, validateSpdxLicense } from "../../../fields/license.js";
import { stringOf } from "../../../formats/toml.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

const idsOf = (expression: string): string => [...new Set(licenseIdsOf(expression.toLowerCase()))].sort().join();

export const cargoDrift = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "cargo/version-differs": {
      impact: "fragile",
      summary: "`Cargo.toml` and the descriptor give different versions.",
      example: { project: "rust", file: "Cargo.toml", bad: 'version = "0.2.0"', good: 'version = "0.1.0"' },
    },
    "cargo/license-differs": {
      impact: "fragile",
      summary: "`Cargo.toml` and the descriptor give different licences.",
      example: { project: "rust", file: "Cargo.toml", bad: 'license = "Apache-2.0"', good: 'license = "MIT"' },
    },
  },
  *run({ project, descriptor }) {
    const crate = project.cargo()?.crate;
    const differs = (field: string, isComparable: (said: string) => boolean, reduce: (text: string) => string) => {
      const value = crate?.packageField(field);
      const [own, said] = [stringOf(value), descriptor.text("extension", field)];
      if (!value || !own || !said || !isComparable(said) || reduce(own) === reduce(said)) return undefined;
      return {
        at: value.at,
        message: `Cargo says ${quote(own)}, and the descriptor ${quote(said)}; users see the descriptor's.`,
        help: "Change the one that is out of date.",
      };
    };
    const version = differs(
      "version",
      (said) => /^v?\d+\.\d+\.\d+(?![.\d])/.test(said),
      (text) => text.replace(/^v/, ""),
    );
    if (version) yield { rule: "cargo/version-differs", ...version };
    const license = differs("license", (said) => validateSpdxLicense(said).valid, idsOf);
    if (license) yield { rule: "cargo/license-differs", ...license };
  },
});

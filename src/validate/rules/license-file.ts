import { licenseIdsOf } from "../../fields/license.js";
import { familiesIn, familyOf } from "../../project/license-text.js";
import { quote } from "../../support/text.js";
import { defineCheck } from "../check.js";

export const licenseFile = defineCheck({
  needs: ["project"],
  rules: {
    "license/file-missing": {
      impact: "advice",
      summary: "The repository has no licence file, so its visitors see no terms.",
      example: { project: "c", file: "LICENSE", bad: null, good: "MIT License" },
    },
    "license/file-differs": {
      impact: "fragile",
      summary: "The licence file holds another licence than the descriptor names.",
      example: { project: "c", given: { LICENSE: "MIT License" }, bad: "license: Apache-2.0", good: "license: MIT" },
    },
  },
  *run({ project, descriptor }) {
    const files = project.licenseFiles();
    if (files.length === 0 && !project.repository.has("LICENSES")) {
      const message = "There is no licence file, so visitors of the repository see no terms.";
      yield {
        rule: "license/file-missing",
        at: project.repository.named("LICENSE").at(),
        message,
        help: "Add the licence's text as LICENSE.",
      };
    }
    const license = descriptor?.text("extension", "license");
    if (!descriptor || !license || files.length === 0) return;
    const named = licenseIdsOf(license).map(familyOf);
    const held = files.map(({ text }) => familiesIn(text));
    // A text or an id that we do not know may be the missing match.
    if (named.includes(undefined) || held.some((families) => families.length === 0)) return;
    if (held.flat().some((family) => named.includes(family))) return;
    yield {
      rule: "license/file-differs",
      at: descriptor.placeOf("extension", "license"),
      message: `The descriptor says ${quote(license)}, but ${quote(files[0]?.path ?? "")} holds ${held[0]?.[0]}, so users get two sets of terms.`,
      help: "Change the one that is wrong. A template's licence file is often left behind.",
    };
  },
});

import { placeOfPart } from "../../../project/source-file.js";
import { closest } from "../../../support/suggest.js";
import { quote } from "../../../support/text.js";
import { type Check, defineCheck } from "../../check.js";
import { ignoreCommentsIn } from "../../ignore-comments.js";
import { sourceFilesOf } from "../../subject.js";

/** It runs last, when the other checks have opened their files. */
export const ignoreComments = (ruleIds: () => readonly string[]): Check =>
  defineCheck({
    needs: [],
    rules: {
      "descriptor/unknown-rule": {
        impact: "blocker",
        summary:
          "A `duckext-ignore` comment, in any file, names no rule. It is an error under both presets, as it silences nothing.",
        example: {
          bad: "license: MIT # duckext-ignore: license/spdx",
          good: "license: In-house # duckext-ignore: license/not-spdx",
        },
      },
    },
    *run(subject) {
      for (const { rules, at } of sourceFilesOf(subject).flatMap(ignoreCommentsIn)) {
        for (const rule of rules.filter((id) => !ruleIds().includes(id))) {
          const meant = closest(rule, ruleIds());
          yield {
            rule: "descriptor/unknown-rule",
            at: placeOfPart(at, rule),
            message: `${rule ? `There is no rule ${quote(rule)}` : "This comment names no rule"}, so it silences nothing.`,
            help: meant
              ? `Write ${quote(meant)}.`
              : "Write the id that the finding shows. `duckext explain` lists them all.",
          };
        }
      }
    },
  });

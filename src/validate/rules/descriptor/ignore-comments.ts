import { closest } from "../../../support/suggest.js";
import { quote } from "../../../support/text.js";
import { placeOfPart } from "../../../tree/source-file.js";
import { type Check, defineCheck } from "../../check.js";
import { ignoreCommentsIn } from "../../ignore-comments.js";
import { sourceFilesOf } from "../../subject.js";

const MAX_REPORTED = 50;

/** It runs last, when the other checks have opened their files. */
export const ignoreComments = (known: () => ReadonlyMap<string, unknown>): Check =>
  defineCheck({
    needs: [],
    rules: {
      "descriptor/unknown-rule": {
        impact: "blocker",
        summary:
          "A `duckext-ignore` comment, in any file, names no rule. Such a comment silences nothing, so this is an error whatever `--preset` says.",
        example: {
          bad: "license: MIT # duckext-ignore: license/spdx",
          good: "license: In-house # duckext-ignore: license/not-spdx",
        },
      },
    },
    *run(subject) {
      const named = sourceFilesOf(subject)
        .flatMap(ignoreCommentsIn)
        .flatMap(({ rules, at }) => rules.map((rule) => ({ rule, at })));
      for (const { rule, at } of named.filter((each) => !known().has(each.rule)).slice(0, MAX_REPORTED)) {
        const meant = closest(rule, known().keys());
        yield {
          rule: "descriptor/unknown-rule",
          at: placeOfPart(at, rule),
          message: `${rule ? `There is no rule ${quote(rule)}` : "This comment names no rule"}, so it silences nothing.`,
          help: meant
            ? `Write ${quote(meant)}.`
            : "Write the id that the finding shows. `duckext explain` lists them all.",
        };
      }
    },
  });

import { validateRepository } from "../../../fields/repository.js";
import { textOf } from "../../../formats/yaml/nodes.js";
import { withoutLastBreaks } from "../../../support/text.js";
import { defineCheck, faultsOf, fieldRules } from "../../check.js";
import { rewriteScalar } from "../../yaml-edits.js";

export const github = defineCheck({
  needs: ["descriptor"],
  rules: fieldRules({
    "repo/github-format": {
      summary: "`repo.github` must have the form `owner/repo`. The registry cannot check out a URL or a bare name.",
      example: { bad: "github: https://github.com/myorg/my-ext", good: "github: myorg/my-ext" },
    },
    "repo/github-suffix": {
      summary: "`github` ends in `.git`, which GitHub's API does not take.",
      example: { bad: "github: myorg/my-ext.git", good: "github: myorg/my-ext" },
    },
  }),
  run({ descriptor }) {
    const value = descriptor.entry("repo", "github")?.value;
    if (!value) return [];
    const rewrite = (text: string) => (value.kind === "scalar" ? rewriteScalar(descriptor, value, text) : undefined);
    return faultsOf(validateRepository(withoutLastBreaks(textOf(value) ?? "")), descriptor.at(value), rewrite);
  },
});

import { VCPKG_URL, vcpkgCommitOf } from "../../ecosystem/pipeline.js";
import { PLATFORMS } from "../../ecosystem/platforms.js";
import { TOOLCHAINS } from "../../ecosystem/toolchains.js";
import { meantItems } from "../../fields/list.js";
import type { Descriptor } from "../../project/descriptor.js";
import { quote } from "../../support/text.js";
import { defineCheck, type Example } from "../check.js";
import { intendedPlatforms, meantList } from "./list-value.js";

const inWorkflow = (bad: string, good: string): Example => ({
  project: "c",
  file: ".github/workflows/ci.yml",
  bad,
  good,
});

interface Setting {
  input: string;
  key: string;
  /** What the workflow has, given as its items, and the descriptor lacks. */
  lacking(items: string[], descriptor: Descriptor, built: string[], release: string): string[];
}

/** A value that the registry uses anyway is not lost. */
const wholeValue = (key: string, isDefault?: (value: string, release: string) => boolean): Setting => ({
  input: key,
  key,
  lacking: (items, descriptor, _, release) =>
    descriptor.entry("extension", key) ? [] : items.filter((item) => !isDefault?.(item, release)),
});

const plainUrl = (url: string): string => url.toLowerCase().replace(/(?:\.git)?\/?$/, "");

const SETTINGS: readonly Setting[] = [
  wholeValue("vcpkg_url", (url) => plainUrl(url) === plainUrl(VCPKG_URL)),
  wholeValue("vcpkg_commit", (commit, release) => commit === vcpkgCommitOf(release)),
  wholeValue("test_config"),
  {
    input: "extra_toolchains",
    key: "requires_toolchains",
    // The runners have Python without asking.
    lacking: (items, descriptor) =>
      items.filter(
        (item) =>
          item !== "python3" &&
          TOOLCHAINS.includes(item) &&
          !meantList(descriptor, "requires_toolchains").includes(item),
      ),
  },
  {
    input: "exclude_archs",
    key: "excluded_platforms",
    lacking: (items, _, built) => items.filter((item) => built.includes(item)),
  },
  {
    input: "opt_in_archs",
    key: "opt_in_platforms",
    lacking: (items, _, built) => items.filter((item) => PLATFORMS.includes(item) && !built.includes(item)),
  },
];

export const workflows = defineCheck({
  needs: ["project"],
  rules: {
    "workflow/name": {
      impact: "fragile",
      summary: "The repository's own CI builds under another name than the registry will.",
      example: inWorkflow("extension_name: capi_quack", "extension_name: my_ext"),
    },
    "workflow/setting-not-in-descriptor": {
      impact: "fragile",
      summary:
        "A setting is in the repository's GitHub workflow but not in the descriptor. The registry does not read that workflow, so its build differs from yours.",
      example: inWorkflow(
        "extension_name: my_ext\nvcpkg_url: https://github.com/myorg/vcpkg",
        "extension_name: my_ext",
      ),
    },
  },
  *run({ project, descriptor, settings }) {
    const { name } = project;
    const all = project.distributionJobs();
    const own = all.filter(({ inputs }) => (inputs.get("extension_name")?.text ?? name) === name);
    // Beside a job for this extension, one for another name builds something else.
    for (const { inputs } of own.length === 0 && name !== undefined ? all : []) {
      const given = inputs.get("extension_name");
      if (!given) continue;
      const message = `This job builds ${quote(given.text)}, not ${quote(name ?? "")}, so it does not test what the registry builds.`;
      yield { rule: "workflow/name", at: given.at, message, help: `Write ${quote(name ?? "")}.` };
    }

    if (!descriptor?.entry("extension", "name")) return;
    const built = intendedPlatforms(descriptor, settings.duckdb);
    for (const { input, key, lacking } of SETTINGS) {
      // What only some jobs have, such as a quick one for pull requests, is not needed to build.
      const lists = own.map(({ inputs }) => meantItems(inputs.get(input)?.text ?? ""));
      const shared = lists[0]?.filter((item) => lists.every((list) => list.includes(item))) ?? [];
      const lost = lacking(shared, descriptor, built, settings.duckdb);
      const at = own[0]?.inputs.get(input)?.at;
      if (!at || lost.length === 0) continue;
      const what = input === key ? `\`${input}\`` : `${quote(lost.join(";"))} in \`${input}\``;
      yield {
        rule: "workflow/setting-not-in-descriptor",
        at,
        message: `The workflow has ${what} and the descriptor does not, so the registry's build differs from yours.`,
        help:
          input === key ? `Copy it under \`extension:\` in the descriptor.` : `Add it to \`${key}\` in the descriptor.`,
      };
    }
  },
});

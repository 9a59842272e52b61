import { validateMaintainer } from "../../../fields/repository.js";
import { describeNode, isNull, textOf } from "../../../formats/yaml/nodes.js";
import type { Descriptor, Section } from "../../../project/descriptor.js";
import { errorMessage } from "../../../support/errors.js";
import { printable, quote } from "../../../support/text.js";
import { defineCheck, type Fault, faultsOf, fieldRules } from "../../check.js";

const TEXT_KEYS: readonly [Section, string][] = [
  ["extension", "description"],
  ["extension", "vcpkg_url"],
  ["extension", "vcpkg_commit"],
  ["extension", "extra_extension_config"],
  ["extension", "cuda_archs"],
  ["extension", "cuda_version"],
  ["repo", "build_directory"],
  ["repo", "canonical_name"],
  ["docs", "hello_world"],
  ["docs", "extended_description"],
];

const SWITCH_KEYS = ["skip_tests", "use_merged_vcpkg_manifest"];

function* maintainerFaults(descriptor: Descriptor): Generator<Fault<"descriptor/maintainer">> {
  const list = descriptor.entry("extension", "maintainers")?.value;
  if (!list || isNull(list)) return;
  const help = "Write each GitHub handle on a line of its own, as in `- myhandle`.";
  if (list.kind !== "list" || list.items.length === 0) {
    const message = `\`maintainers\` is ${list.kind === "list" ? "an empty list" : `${describeNode(list)}, not a list`}, so the website cannot link to each.`;
    yield { rule: "descriptor/maintainer", at: descriptor.at(list), message, help };
    return;
  }
  for (const item of list.items) {
    const handle = textOf(item);
    const at = descriptor.at(item);
    if (handle !== undefined) yield* faultsOf(validateMaintainer(handle), at);
    else
      yield {
        rule: "descriptor/maintainer",
        at,
        message: `This maintainer is ${describeNode(item)}, so the website's link leads nowhere.`,
        help,
      };
  }
}

function testConfigFault(descriptor: Descriptor): Pick<Fault, "message" | "help"> | undefined {
  const value = descriptor.entry("extension", "test_config")?.value;
  const isEmpty = value?.kind === "map" ? value.entries.size === 0 : !value || isNull(value) || textOf(value) === "";
  if (!value || isEmpty) return undefined;
  const help = "Write `test_config: |`, and a JSON object on the lines below.";
  if (value.kind !== "scalar" || value.type !== "str") {
    return {
      message: `\`test_config\` is ${describeNode(value)}, not a string, so the registry's CI job fails.`,
      help,
    };
  }
  try {
    JSON.parse(value.text.replaceAll("\n", ""));
  } catch (error) {
    return { message: `\`test_config\` is not JSON, so the test step fails: ${printable(errorMessage(error))}.`, help };
  }
  if (!value.text.includes("'")) return undefined;
  return {
    message: "`test_config` is pasted between single quotes in a shell, and its own `'` ends them.",
    help: "Write `\\u0027` for each `'`.",
  };
}

export const descriptorValues = defineCheck({
  needs: ["descriptor"],
  rules: {
    ...fieldRules({
      "descriptor/maintainer": {
        summary: "A maintainer is not a GitHub handle, so the website's link leads nowhere.",
        example: { bad: "maintainers:\n  - My Name", good: "maintainers:\n  - myhandle" },
      },
      "descriptor/placeholder": {
        summary:
          "The descriptor still has a placeholder that `duckext new` wrote in place of your GitHub handle or repository.",
        example: { bad: "maintainers:\n  - TODO-your-github-handle", good: "maintainers:\n  - myhandle" },
      },
    }),
    "descriptor/wrong-type": {
      impact: "invalid",
      summary:
        "A value has the wrong type: a list or a mapping where text belongs, or text where `true` or `false` belongs.",
      example: { bad: "hello_world:\n  - SELECT 1;", good: "hello_world: |\n  SELECT 1;" },
    },
    "descriptor/multiline-description": {
      impact: "fragile",
      summary:
        "`description` has more than one line. The registry pastes it into the YAML header of the extension's web page, where only the first line fits.",
      example: {
        bad: "description: |\n  Answers one question.\n  It is quick.",
        good: "description: >\n  Answers one question.\n  It is quick.",
      },
    },
    "descriptor/code-fence": {
      impact: "fragile",
      summary: "The website puts `hello_world` in a code fence of its own, which a second one breaks.",
      example: { bad: "hello_world: |\n  ```sql\n  SELECT 1;\n  ```", good: "hello_world: |\n  SELECT 1;" },
    },
    "descriptor/test-config": {
      impact: "blocker",
      summary:
        "`test_config` is not a string that holds JSON, or has a single quote in it. Either makes the registry's CI job fail.",
      example: {
        bad: "license: MIT\ntest_config:\n  test_env_variables: {MODE: ci}",
        good: 'license: MIT\ntest_config: |\n  {"test_env_variables": {"MODE": "ci"}}',
      },
    },
  },
  *run({ descriptor }) {
    yield* maintainerFaults(descriptor);
    for (const [section, key] of TEXT_KEYS) {
      const entry = descriptor.entry(section, key);
      if (!entry || entry.value.kind === "scalar") continue;
      const message = `\`${key}\` is ${describeNode(entry.value)}, so the registry does not get the text that you wrote.`;
      yield {
        rule: "descriptor/wrong-type",
        at: descriptor.at(entry.key),
        message,
        help: `Write \`${key}: |\`, and the text on the lines below.`,
      };
    }
    for (const key of SWITCH_KEYS) {
      const value = descriptor.entry("extension", key)?.value;
      if (value?.kind !== "scalar" || value.type !== "str" || !/^(?:false|no?|off|0)$/i.test(value.text)) continue;
      const message = `${quote(value.text)} is read as text, and the registry takes any text for true.`;
      yield {
        rule: "descriptor/wrong-type",
        at: descriptor.at(value),
        message,
        help: "Write `false`, without quotes.",
      };
    }
    if (/\n\S/.test(descriptor.text("extension", "description")?.trim() ?? "")) {
      yield {
        rule: "descriptor/multiline-description",
        at: descriptor.placeOf("extension", "description"),
        message:
          "The description has several lines, and only the first fits in the header of the extension's web page.",
        help: "Write one line, or `>` in place of `|` with no empty line. Put the rest in `docs.extended_description`.",
      };
    }
    if (/^ {0,3}```/m.test(descriptor.text("docs", "hello_world") ?? "")) {
      const whole = descriptor.placeOf("docs", "hello_world");
      const start = descriptor.file.text.indexOf("```", whole.start);
      yield {
        rule: "descriptor/code-fence",
        at: start < 0 ? whole : descriptor.file.at(start, start + 3),
        message: "The website puts `hello_world` in a code fence of its own, and this one breaks it.",
        help: "Leave only SQL here, and move prose to `extended_description`.",
      };
    }
    const testConfig = testConfigFault(descriptor);
    if (testConfig)
      yield { rule: "descriptor/test-config", at: descriptor.placeOf("extension", "test_config"), ...testConfig };
  },
});

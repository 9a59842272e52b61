import { validateExtensionName } from "../../fields/name.js";
import { describeNode } from "../../formats/yaml/nodes.js";
import { defineCheck, faultsOf, fieldRules } from "../check.js";
import { quoted } from "../yaml-edits.js";

export const extensionName = defineCheck({
  needs: [],
  rules: {
    ...fieldRules({
      "name/pattern": {
        summary:
          "The name cannot be used in file names and C symbols, so the build fails. It must start with a letter, and have only a-z, 0-9 and _.",
        example: { bad: "name: MyExt", good: "name: my_ext" },
      },
      "name/hyphen": {
        summary: "DuckDB looks up a C symbol made from the name, so a name with a hyphen can never load.",
        example: { bad: "name: my-ext", good: "name: my_ext" },
      },
      "name/too-long": {
        summary: "The name is longer than 64 characters, the most that an extension's name should have.",
        example: { bad: `name: my_ext${"_and_more".repeat(7)}`, good: "name: my_ext" },
      },
      "name/reserved": {
        summary: "One of DuckDB's own extensions has this name or alias, so `INSTALL` would not give users yours.",
        example: { bad: "name: postgres", good: "name: myorg_postgres" },
      },
      "name/taken": {
        summary: "The name is taken: the registry already builds an extension of this name from another repository.",
        example: { bad: "name: h3", good: "name: myorg_h3" },
      },
    }),
    "name/not-text": {
      impact: "blocker",
      summary: "YAML reads the name as something other than text, so the registry's CI job fails.",
      example: { bad: "name: off", good: 'name: "off"' },
    },
  },
  *run({ descriptor, project, settings }) {
    const value = descriptor?.entry("extension", "name")?.value;
    if (!descriptor && project?.name !== undefined) {
      // With no descriptor there is no repository to tell a taken name from one's own.
      const at =
        project.makefile?.placeOf(project.flavour === "cpp" ? "EXT_NAME" : "EXTENSION_NAME") ??
        project.files.named("").at();
      yield* faultsOf(validateExtensionName(project.name, { takenNames: new Map() }), at);
    }
    if (!descriptor || !value) return;
    const at = descriptor.at(value);
    if (value.kind === "scalar" && value.type === "str") {
      const repository = descriptor.text("repo", "github");
      yield* faultsOf(validateExtensionName(value.text, { repository, takenNames: settings.takenNames }), at);
      return;
    }
    const text = value.kind === "scalar" && value.type === "bool" ? quoted(value.text) : undefined;
    yield {
      rule: "name/not-text",
      at,
      message: `The name is ${describeNode(value)} to YAML, so the registry's CI job fails.`,
      help: text ? `Write \`${text}\`.` : "Write one word that starts with a letter, as in `my_ext`.",
      fix: text === undefined ? undefined : { at, text },
    };
  },
});

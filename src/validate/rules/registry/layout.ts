import { DESCRIPTOR_NAME } from "../../../project/descriptor.js";
import { quote } from "../../../support/text.js";
import { childOf } from "../../../tree/paths.js";
import { defineCheck, described } from "../../check.js";

export const registryLayout = defineCheck({
  needs: ["entry"],
  rules: {
    "registry/folder-name": {
      impact: "blocker",
      summary:
        "In the registry, the descriptor's folder must have the extension's name, or the registry's CI job fails.",
      example: described(
        "extensions/duckdb_my_ext/description.yml, with `name: my_ext`",
        "extensions/my_ext/description.yml",
      ),
    },
    "registry/file-name": {
      impact: "blocker",
      summary: "Only `extensions/<name>/description.yml` starts a build. Any other name or place starts nothing.",
      example: described("extensions/my_ext/description.yaml", "extensions/my_ext/description.yml"),
    },
  },
  *run({ entry, descriptor }) {
    const { files, dir, folder, paths } = entry;
    const name = descriptor?.text("extension", "name");
    const right = `extensions/${name ?? folder}/${DESCRIPTOR_NAME}`;
    if (!paths.includes(DESCRIPTOR_NAME) || !descriptor) {
      yield {
        rule: "registry/file-name",
        at: (descriptor?.file ?? files.named(childOf(dir, DESCRIPTOR_NAME))).at(),
        message: descriptor
          ? "The registry does not look at a file of this name or in this place, so it builds nothing."
          : "The folder has no descriptor that can be read, so the registry builds nothing.",
        help: `${descriptor ? "Move it to" : "Add"} ${quote(right)}.`,
      };
    } else if (name !== undefined && name !== folder) {
      yield {
        rule: "registry/folder-name",
        at: descriptor.placeOf("extension", "name"),
        message: `The name is ${quote(name)} but the folder is ${quote(folder)}, so the registry's CI job fails.`,
        help: `Move the file to ${quote(right)}, or change the name.`,
      };
    }
  },
});

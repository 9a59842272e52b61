import { unreadSources } from "../../project/code/unread.js";
import { DESCRIPTOR_NAME } from "../../project/descriptor.js";
import { MAX_FOLDER_ENTRIES, MAX_WALKED_ENTRIES } from "../../tree/walk.js";
import { defineCheck, described } from "../check.js";

export const coverage = defineCheck({
  needs: ["project"],
  rules: {
    "descriptor/not-found": {
      impact: "advice",
      summary:
        "The project has no `description.yml`, the file that describes it to the registry. The rules that need that file did not run.",
      example: { project: "c", bad: null, good: "name: my_ext" },
    },
    "source/not-read": {
      impact: "fragile",
      summary:
        "A source was not checked, as it is larger than 1 MB, holds a NUL byte, or ends its lines in a bare CR. Outside C++ code, which a DuckDB release can break, this is a note.",
      example: described("a C++ source with a NUL byte in it", "the same without it"),
    },
    "source/too-many-files": {
      impact: "advice",
      summary:
        "Some files were not checked. The search for sources and tests skips a folder of more than 5,000 files, and stops after 20,000 files in all.",
      example: described("a data folder of more than 5,000 files", "the same files under `build/`"),
    },
  },
  *run({ project, descriptor }) {
    if (!descriptor) {
      yield {
        rule: "descriptor/not-found",
        at: project.files.named(DESCRIPTOR_NAME).at(),
        message: "No description.yml was found, so only the project's other files were checked.",
        help: "Name one with --descriptor, or write one with `duckext init`.",
      };
    }
    for (const { file, cause } of unreadSources(project)) {
      yield {
        rule: "source/not-read",
        at: file.at(),
        message: `This source was not checked, as ${cause}.`,
        help: `${file.unread ? "" : "Save it as UTF-8 text with LF line ends. "}\`duckext preflight\` compiles it, and so finds what would fail.`,
        impact: project.flavour === "cpp" && !/\.(?:[ch]|rs|inc)$/.test(file.path) ? undefined : "advice",
      };
    }
    if (project.walk().cutShort) {
      yield {
        rule: "source/too-many-files",
        at: project.files.named("").at(),
        message: `Not every file was checked: the limits are ${MAX_FOLDER_ENTRIES} in a folder and ${MAX_WALKED_ENTRIES} in all.`,
        help: "Check the committed files alone, with --ref HEAD.",
      };
    }
  },
});

import { DESCRIPTOR_NAME } from "../../../project/descriptor.js";
import { MAX_WALKED_ENTRIES } from "../../../project/tree/walk.js";
import { defineCheck, described } from "../../check.js";

export const coverage = defineCheck({
  needs: ["project"],
  rules: {
    "descriptor/not-found": {
      impact: "advice",
      summary: "The project has no descriptor, so the rules that need one did not run.",
      example: { project: "c", bad: null, good: "name: my_ext" },
    },
    "source/too-many-files": {
      impact: "advice",
      summary: "The search for sources and tests stops after 20,000 files, nearest the root first.",
      example: described("a data folder of more than 20,000 files", "the same files under `build/`"),
    },
  },
  *run({ project, descriptor }) {
    if (!descriptor) {
      yield {
        rule: "descriptor/not-found",
        at: project.files.named(DESCRIPTOR_NAME).at(),
        message: "No descriptor was found, so only the project's other files were checked.",
        help: "Name one with --descriptor, or write one with `duckext init`.",
      };
    }
    if (project.walk().cutShort) {
      yield {
        rule: "source/too-many-files",
        at: project.files.named("").at(),
        message: `The project has more than ${MAX_WALKED_ENTRIES} files, and the deepest ones were not checked.`,
        help: "Check the committed files alone, with --ref HEAD.",
      };
    }
  },
});

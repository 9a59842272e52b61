import { quote } from "../../../support/text.js";
import { resolveIn } from "../../../tree/paths.js";
import { defineCheck } from "../../check.js";

export const buildDirectory = defineCheck({
  needs: ["descriptor"],
  rules: {
    "repo/build-directory": {
      impact: "blocker",
      summary: "`build_directory` is not a folder of the repository, so the registry has nowhere to run `make`.",
      example: {
        bad: "github: myorg/my-ext\nbuild_directory: ../ext",
        good: "github: myorg/my-ext\nbuild_directory: ext",
      },
    },
  },
  *run({ descriptor, project }) {
    const written = descriptor.text("repo", "build_directory")?.trim();
    if (!written) return;
    const path = resolveIn("", written);
    if (path !== undefined && (project?.repository.has(path) ?? true)) return;
    if (project?.allSubmodules.some((submodule) => path?.startsWith(submodule.path))) return;
    yield {
      rule: "repo/build-directory",
      at: descriptor.placeOf("repo", "build_directory"),
      message: `${quote(written)} is not a folder of the repository, so the registry's build fails at its first step.`,
      help: "Write the path of the folder that holds the Makefile, from the repository's root and with `/` between its parts.",
    };
  },
});

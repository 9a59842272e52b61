import { defineCommand } from "../../command.js";
import { VALIDATE_FLAGS } from "./flags.js";

export const validateCommand = defineCommand({
  usage: "validate [paths..]",
  summary: "Find what would make the registry's build fail or go wrong",
  options: (parser) =>
    parser
      .positional("paths", {
        type: "string",
        array: true,
        describe: "Project folders, descriptors, a registry checkout or built extensions (default: .)",
      })
      .options(VALIDATE_FLAGS)
      .example("$0 validate", "Check the extension in this folder")
      .example("$0 validate --ref HEAD --strict", "Check the last commit, and fail on warnings")
      .example("$0 validate --since main", "Report only what is new since the branch main")
      .example("$0 validate extensions/my_ext --fix", "Correct a descriptor in a registry checkout"),
  run: async (flags, streams) => (await import("./run.js")).runValidate(flags, streams),
});

import { compiledCode } from "../../../project/code/compiled.js";
import { defineCheck, described } from "../../check.js";
import { encodingCause } from "../unreadable.js";

export const sourceEncoding = defineCheck({
  needs: ["project"],
  rules: {
    "source/encoding": {
      impact: "blocker",
      summary:
        "A Rust source is not UTF-8, which rustc refuses. Outside the crate's root file it is a warning, as the file may not be compiled.",
      example: described("a src/lib.rs saved as UTF-16", "the same saved as UTF-8"),
    },
  },
  *run({ project }) {
    const root = project.cargo()?.crate?.libraryPath;
    for (const { file } of root === undefined ? [] : compiledCode(project)) {
      const cause = encodingCause(file, "rustc");
      if (cause) yield { rule: "source/encoding", ...cause, impact: file.path === root ? undefined : "fragile" };
    }
  },
});

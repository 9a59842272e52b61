import { readMakefile } from "../../../formats/make/read.js";
import { ifKnown } from "../../../formats/unknown.js";
import { quote } from "../../../support/text.js";
import { defineCheck } from "../../check.js";

export const makeName = defineCheck({
  needs: ["project"],
  rules: {
    "make/name": {
      impact: "blocker",
      summary:
        "The Makefile's `EXTENSION_NAME` is not the descriptor's name, so the registry does not find the built file. For a C++ project's `EXT_NAME`, which the build does not read, this is a note.",
      example: { project: "c", file: "Makefile", bad: "EXTENSION_NAME = capi_quack", good: "EXTENSION_NAME = my_ext" },
    },
  },
  *run({ project }) {
    const { makefile, name } = project;
    if (!makefile || name === undefined) return;
    const rule = "make/name";
    if (project.flavour === "cpp") {
      const label = project.makeVariable("EXT_NAME")?.trim();
      if (!label || label.toLowerCase() === name) return;
      const message = `\`EXT_NAME\` is ${quote(label)}, not ${quote(name)}. The registry's makefile does not read it.`;
      yield {
        rule,
        at: makefile.placeOf("EXT_NAME"),
        message,
        help: `Write ${quote(`EXT_NAME = ${name}`)}.`,
        impact: "advice",
      };
      return;
    }
    if (!makefile.includeOf("base")) return;
    const help = `Write ${quote(`EXTENSION_NAME = ${name}`)}`;
    const built = project.makeVariable("EXTENSION_NAME");
    const at = makefile.placeOf("EXTENSION_NAME");
    if (built !== undefined && built !== name) {
      yield built.trim() === name
        ? {
            rule,
            at,
            message: "Make keeps the space after the name, which then splits every file name, so the build fails.",
            help: `${help}, with nothing after it on the line.`,
          }
        : {
            rule,
            at,
            message: `The build makes ${quote(built)}, but the registry looks for ${quote(name)}, so it fails.`,
            help: `${help}.`,
          };
    } else if (built === name && at.end === 0 && /\?=/.test(makefile.file.text)) {
      // The pipeline's environment wins over `?=`, which then names local builds alone.
      const local = readMakefile(project.files);
      const fallback = ifKnown(local?.variables.value("EXTENSION_NAME"));
      if (!local || fallback === undefined || fallback === name) return;
      const message = `A local build is named ${quote(fallback)}, and the registry's ${quote(name)}.`;
      yield { rule, at: local.placeOf("EXTENSION_NAME"), message, help: `${help}.`, impact: "fragile" };
    }
  },
});

import { makeText } from "../../../project/build/steps.js";
import type { Project } from "../../../project/project.js";
import { errorMessage } from "../../../support/errors.js";
import { printable, quote } from "../../../support/text.js";
import { childOf } from "../../../tree/paths.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { encodingCause, unreadCause } from "../unreadable.js";

function* vcpkgFaults(project: Project): Generator<Fault<"cmake/vcpkg-missing" | "cmake/vcpkg-syntax">> {
  const dir = project.pathIn("PROJ_DIR");
  if (dir === undefined) return;
  const path = childOf(dir, "vcpkg.json");
  const file = project.files.get(path);
  if (file) {
    const cause = unreadCause(file) ?? encodingCause(file, "vcpkg");
    if (cause) return yield { rule: "cmake/vcpkg-syntax", ...cause };
    try {
      JSON.parse(file.text);
    } catch (error) {
      const at = file.at(Number(/position (\d+)/.exec(errorMessage(error))?.[1] ?? 0));
      const message = `vcpkg cannot parse the file, so the build fails: ${printable(errorMessage(error).replace(/ in JSON at .*|, ".*|, \.\.\..*/s, ""))}.`;
      yield {
        rule: "cmake/vcpkg-syntax",
        at,
        message,
        help: "Write plain JSON: no comments, and no comma before a closing bracket.",
      };
    }
  } else if (
    project.flavour === "cpp" &&
    !project.isOutOfSight(path) &&
    !/VCPKG_|vcpkg\.json/.test(makeText(project))
  ) {
    yield {
      rule: "cmake/vcpkg-missing",
      at: project.files.named(path).at(),
      message: "The registry's build points vcpkg at `PROJ_DIR`, which has no vcpkg.json, so the build fails.",
      help: `Add ${quote(path)}. With no dependencies, \`{"dependencies": []}\` is enough.`,
    };
  }
}

export const cmakeFiles = defineCheck({
  needs: ["project"],
  rules: {
    "cmake/file-missing": {
      impact: "blocker",
      summary: "The file that `EXT_CONFIG` names, or the `CMakeLists.txt` that the build goes to, does not exist.",
      example: { project: "cpp", file: "extension_config.cmake", bad: null, good: "duckdb_extension_load(my_ext" },
    },
    "cmake/unreadable": {
      impact: "blocker",
      summary: "A CMake file is saved in an encoding that CMake cannot read, or is larger than 1 MB.",
      example: described("a CMakeLists.txt saved as UTF-16", "the same saved as UTF-8"),
    },
    "cmake/vcpkg-missing": {
      impact: "blocker",
      summary: "A C++ project needs a `vcpkg.json` in `PROJ_DIR`, even with no dependencies.",
      example: { project: "cpp", file: "vcpkg.json", bad: null, good: '{ "dependencies": [] }' },
    },
    "cmake/vcpkg-syntax": {
      impact: "blocker",
      summary: "`vcpkg.json` is not JSON.",
      example: {
        project: "cpp",
        file: "vcpkg.json",
        bad: '{ "dependencies": ["zlib",] }',
        good: '{ "dependencies": [] }',
      },
    },
  },
  *run({ project }) {
    const { makefile, flavour, files } = project;
    if (!makefile || (flavour !== "cpp" && flavour !== "c")) return;
    const rule = "cmake/file-missing";
    const isMissing = (path: string): boolean =>
      !files.has(path) && !project.isOutOfSight(path) && !makefile.targets.has(path);

    const config = flavour === "cpp" ? project.pathIn("EXT_CONFIG") : undefined;
    if (config && !config.includes(";") && isMissing(config)) {
      const message = `${quote(config)} does not exist, so DuckDB's build never learns of the extension.`;
      yield {
        rule,
        at: makefile.placeOf("EXT_CONFIG"),
        message,
        help: "Add it, with a `duckdb_extension_load` call, or correct the path.",
      };
    } else if (
      flavour === "cpp" &&
      !makefile.incomplete &&
      !makefile.variables.has("EXT_CONFIG") &&
      !/EXTENSION_CONFIGS|EXTENSION_FLAGS|EXT_FLAGS/.test(makefile.file.text)
    ) {
      const message = "`EXT_CONFIG` is not set, so DuckDB's build never learns of the extension.";
      yield {
        rule,
        at: makefile.file.at(),
        message,
        help: "Add `EXT_CONFIG = $(PROJ_DIR)extension_config.cmake` above the include.",
      };
    }
    const dir = project.cmakeDir();
    if (dir !== undefined && isMissing(childOf(dir, "CMakeLists.txt"))) {
      const message = "The build runs CMake on this folder, which has no CMakeLists.txt, so it fails.";
      yield {
        rule,
        at: files.named(childOf(dir, "CMakeLists.txt")).at(),
        message,
        help: "Commit the file, or correct the folder.",
      };
    }
    for (const script of [project.extensionConfig, project.cmake()]) {
      if (!script || script.file.decoded.encoding === "legacy") continue;
      const cause = unreadCause(script.file) ?? encodingCause(script.file, "CMake");
      if (cause) yield { rule: "cmake/unreadable", ...cause };
    }
    yield* vcpkgFaults(project);
  },
});

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { effectiveItems } from "../../fields/list.js";
import { callsOf } from "../../formats/cmake/script.js";
import { isKnown } from "../../formats/unknown.js";
import type { Project } from "../../project/project.js";
import { toolchainNeeds } from "../../project/toolchain-needs.js";
import { findProgram } from "../../support/process.js";
import { quote } from "../../support/text.js";
import { machineHasHeader } from "../ports/machine.js";
import { type Gap, isNotOfCode, MISSING_FILE, mentions, type Scene } from "./gap.js";

/** The pipeline brings the one, and a release's headers stand in for the other. */
const NOT_NEEDED = /(?:^|\/)(?:extension-ci-tools|duckdb)$/;
/** What the build does without make, and what makes no file. */
const COVERED_COMMAND = /^\W*(?:$|(?:copy|echo|mkdir|rm|test|make|exit)\b)|\bcargo build\b/;

/** How to tell that this machine has what `requires_toolchains` installs, and how an error names it. */
const TOOLCHAINS: Readonly<Record<string, { programs?: string[]; header?: string; words: RegExp }>> = {
  rust: { programs: ["cargo"], words: /cargo|rust|corrosion/i },
  go: { programs: ["go"], words: /\bgo\b/i },
  python3: { programs: ["python3"], words: /python/i },
  parser_tools: { programs: ["bison", "flex"], words: /bison|flex/i },
  fortran: { programs: ["gfortran"], words: /fortran/i },
  cuda: { programs: ["nvcc"], words: /cuda|nvcc/i },
  omp: { header: "omp.h", words: /openmp|\b(?:l|lib)?omp\b/i },
  unixodbc: { header: "sql.h", words: /odbc|\bsql\w*\.h/i },
  multimedia: { header: "libavcodec/avcodec.h", words: /ffmpeg|SDL|\b(?:l|lib)(?:av|sw)/i },
};

const isEmptyFolder = (path: string): boolean => existsSync(path) && readdirSync(path).length === 0;

function submoduleGaps({ project, rehearsal }: Scene): Gap[] {
  const inWorkTree = (): string[] =>
    project.model.allSubmodules.flatMap(({ path, skipped }) =>
      !skipped && isEmptyFolder(join(project.home, path)) ? path : [],
    );
  const absent = (rehearsal?.absentSubmodules ?? inWorkTree()).filter((path) => !NOT_NEEDED.test(path));
  const state = rehearsal ? "in this clone at the pinned commit" : "checked out";
  const gap = (path: string, explains: Gap["explains"]): Gap => ({
    reason: `The submodule ${quote(path)} is not ${state}.`,
    help: "Run `git submodule update --init --recursive`.",
    explains,
  });
  // The one that the error names is the likeliest.
  const named = absent.map((path) => gap(path, (error) => isNotOfCode(error) && mentions(error, path)));
  return [...named, ...absent.map((path) => gap(path, isNotOfCode))];
}

/** The toolchains that the descriptor asks for, or that the build is seen to use. */
function declaredToolchains({ project }: Scene): string[] {
  const listed = effectiveItems(project.descriptor?.text("extension", "requires_toolchains") ?? "");
  const used = toolchainNeeds(project.model).map(({ toolchain }) => toolchain);
  return [...new Set([...listed, ...used])].filter((name) => Object.hasOwn(TOOLCHAINS, name));
}

function toolchainGaps(scene: Scene): Gap[] {
  return declaredToolchains(scene).flatMap((name): Gap[] => {
    const { programs = [], header, words } = TOOLCHAINS[name] ?? {};
    const hasLibrary = !header || (!scene.target && machineHasHeader(header));
    const missing = programs.find((program) => !findProgram(program)) ?? (hasLibrary ? undefined : header);
    if (!missing) return [];
    const reason = `The project needs the toolchain ${quote(name)}, and there is no ${quote(missing)} here${header && scene.target ? " for that platform" : ""}.`;
    return [
      { reason, help: "Install it.", explains: (error) => isNotOfCode(error) && (words?.test(error.text) ?? false) },
    ];
  });
}

/** The programs that CMake looks for, and that are not on the PATH. */
function programGaps({ project }: Scene): Gap[] {
  return callsOf(project.model.cmake(), "find_program").flatMap(({ args }): Gap[] => {
    const [variable = "", ...words] = args.map(({ text }) => text).filter((text) => text !== "NAMES");
    const end = words.findIndex((word) => /^[A-Z_]+$/.test(word));
    const names = words.slice(0, end < 0 ? undefined : end).filter(isKnown);
    const [name] = names;
    if (!name || names.some((each) => findProgram(each))) return [];
    const explains: Gap["explains"] = (error) =>
      isNotOfCode(error) && [variable, name].some((word) => mentions(error, word));
    return [
      {
        reason: `The build looks for the program ${quote(name)}, which is not on the PATH.`,
        help: "Install it.",
        explains,
      },
    ];
  });
}

/** The Makefile does something of its own for a release, such as run a generator. */
export const hasOwnSteps = ({ makefile, flavour }: Project): boolean =>
  flavour !== "other" &&
  ["configure_ci", "release"].some((target) =>
    makefile?.commandsOf(target).some((line) => !COVERED_COMMAND.test(line)),
  );

const OWN_STEPS: Gap = {
  reason: "A file is missing, which the Makefile's own steps may make. They are not run here.",
  help: "Run `make release` in a fresh clone, or move the step into CMake or build.rs.",
  explains: ({ message }) => MISSING_FILE.test(message),
};

/** What the project declares beside its ports, and this machine does not have. */
export const declaredGaps = (scene: Scene): Gap[] => [
  ...toolchainGaps(scene),
  ...programGaps(scene),
  ...submoduleGaps(scene),
  ...(hasOwnSteps(scene.project.model) ? [OWN_STEPS] : []),
];

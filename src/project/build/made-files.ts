import type { CmakeArgument } from "../../formats/cmake/commands.js";
import { type CmakeCall, hasArgument } from "../../formats/cmake/script.js";
import { nameOf, parentOf } from "../../tree/paths.js";
import type { Project } from "../project.js";

/** The argument of a call, other than a source, that must name a file or a folder. */
export function inputOf(call: CmakeCall): CmakeArgument | undefined {
  const [first, second] = call.args;
  if (call.name === "add_subdirectory" || call.name === "configure_file") return first;
  if (call.name === "include")
    return first?.text.endsWith(".cmake") && !hasArgument(call, "OPTIONAL") ? first : undefined;
  return call.name === "file" && (first?.text === "READ" || first?.text === "STRINGS") ? second : undefined;
}

const MAKES_FILES =
  /^(?:add_custom_\w+|execute_process|configure_file|file|externalproject_add|fetchcontent_\w+|set_source_files_properties|\w+_target|\w+_generate\w*)$/;

export interface FileMakers {
  /** A step names the file, or its folder where that is lacking too. */
  mayMake(path: string): boolean;
  /** A step may make any file. */
  runsScripts: boolean;
}

/** What CMake's steps and the pipeline's calls of `make` may add to a checkout, with `laterTargets` among those. */
export function fileMakers(project: Project, ...laterTargets: string[]): FileMakers {
  const { makefile, files } = project;
  const inCmake = (project.cmake()?.commands ?? [])
    .filter(({ name, args }) => MAKES_FILES.test(name) && !args[0]?.text.startsWith("GLOB"))
    .flatMap((call) => {
      const input = inputOf(call);
      return call.args.filter((argument) => argument !== input).map(({ text }) => text);
    });
  const inMake = ["configure_ci", "release", ...laterTargets].flatMap((target) => makefile?.commandsOf(target) ?? []);
  const given = [...inCmake, ...inMake].join("\n");
  return {
    mayMake: (path) =>
      makefile?.targets.has(path) ||
      given.includes(nameOf(path)) ||
      (!files.has(parentOf(path)) && given.includes(parentOf(path))),
    runsScripts: /\.(?:sh|py)\b|\b(?:git clone|curl|wget)\s/.test(given),
  };
}

import { resolve } from "node:path";
import type { ProjectSummary } from "../project/summary.js";
import { ROOT_DIR } from "../tree/paths.js";
import type { BuildJob } from "./job.js";

const WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\;&|<>()])+/g;
/** Holds the place of the project's folder during a split. ROOT_DIR itself would read as a redirection. */
const ROOT_MARK = "\0";
const QUOTING = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g;

/** The arguments that a shell would make of `text`, or `undefined` when only a shell can tell. */
export function splitArguments(text: string): string[] | undefined {
  if (/[$`]/.test(text) || text.replace(WORD, "").trim()) return undefined;
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(
      QUOTING,
      (_all, single?: string, double?: string, escaped?: string) =>
        single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? "",
    ),
  );
}

export const withRealRoot = ({ root }: ProjectSummary, argument: string): string =>
  argument.replaceAll(ROOT_DIR, () => root);

/** The Makefile's PROJ_DIR, which holds `vcpkg.json` and a C project's `CMakeLists.txt`. */
export const projectDir = (project: ProjectSummary): string =>
  resolve(project.root, withRealRoot(project, project.makeVariable("PROJ_DIR")?.trim() ?? ""));

/** The arguments that these variables of the Makefile, or of the environment, add to a command. */
export function makeFlags({ project, log }: BuildJob, variables: readonly string[]): string[] {
  return variables.flatMap((variable) => {
    const text = project.setsMakeVariable(variable) ? project.makeVariable(variable) : (process.env[variable] ?? "");
    const flags = text === undefined ? undefined : splitArguments(text.replaceAll(ROOT_DIR, ROOT_MARK));
    if (!flags) log(`Leaving out ${variable}, which only make and its shell can work out`);
    return (flags ?? []).map((flag) => flag.replaceAll(ROOT_MARK, () => project.root));
  });
}

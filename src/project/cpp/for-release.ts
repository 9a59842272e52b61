import { VECTOR_HEADERS_SINCE } from "../../ecosystem/breaks/v2.0/headers.js";
import { COMPAT_HEADER, LOADABLE_MACRO, VERSION_MACROS } from "../../ecosystem/cpp-build.js";
import { compareReleases, releaseParts } from "../../ecosystem/releases.js";
import { HEADERS_REMOVED_IN, REMOVED_HEADERS } from "../../ecosystem/removed-headers.js";
import { all, type Truth, truthOf } from "../../formats/branches.js";
import type { CmakeCall } from "../../formats/cmake/script.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { definedAs, NOT_DEFINED, type Surroundings } from "../../formats/code/expression.js";
import { type Preprocessed, preprocessor } from "../../formats/code/preprocess.js";
import { once, oncePer } from "../../support/once.js";
import { nameOf } from "../../tree/paths.js";
import { compiledCode, possibleSources, shippedCode } from "../code/compiled.js";
import { headerFinder, includersAmong, reachedFrom } from "../code/headers.js";
import type { Project } from "../project.js";

/** A C++ extension's code, as it is compiled for one release. */
export interface CppCode {
  project: Project;
  release: string;
  /** The files that have to do with DuckDB: they name it, or include one that does. `COMPAT_HEADER` is left out. */
  files: CodeFile[];
  preprocess(code: CodeFile): Preprocessed;
  /** Whether the compiler reads this place. */
  compiles(code: CodeFile, offset: number): Truth;
}

const removedHeaders = once(() => new Set(REMOVED_HEADERS.match(/\S+/g)?.map((name) => `duckdb/${name}.hpp`)));

export const isRemovedHeader = (header: string, release: string): boolean =>
  compareReleases(release, HEADERS_REMOVED_IN) >= 0 && removedHeaders().has(header);

/** The project's own build passes the macro to the compiler, or may. */
export function buildDefines(project: Project, macro: string): boolean {
  const calls = project.cmake()?.commands.filter(({ name }) => /definitions|options|properties|^set$/.test(name)) ?? [];
  const defines = ({ name, args }: CmakeCall): boolean =>
    args.slice(name === "set" ? 1 : 0).some(({ text }) => text.includes(macro));
  return calls.some(defines) || project.makefile?.file.text.includes(macro) === true;
}

function surroundingsOf(project: Project, release: string): Surroundings {
  const isAtLeast = (since: string): boolean => compareReleases(release, since) >= 0;
  return {
    macro(name) {
      // As the author means them. That the build does not pass them on is a finding of its own.
      const part = releaseParts(release)[VERSION_MACROS.indexOf(name)];
      if (part !== undefined) return definedAs(part);
      const isGone = name === LOADABLE_MACRO.name && isAtLeast(LOADABLE_MACRO.goneIn);
      return isGone && !buildDefines(project, name) ? NOT_DEFINED : undefined;
    },
    hasInclude(header) {
      if (isRemovedHeader(header, release)) return "no";
      return /^duckdb\/common\/vector\/\w+_vector\.hpp$/.test(header)
        ? truthOf(isAtLeast(VECTOR_HEADERS_SINCE))
        : "maybe";
    },
  };
}

const isCpp = ({ language, file: { path } }: CodeFile): boolean =>
  language === "c" && !path.endsWith(".c") && nameOf(path) !== COMPAT_HEADER;

function read(project: Project, release: string): CppCode {
  const preprocess = preprocessor(surroundingsOf(project, release), headerFinder(project));
  const compiled = once(() => reachedFrom(compiledCode(project), preprocess));
  const possible = once(() => reachedFrom(possibleSources(project), preprocess));
  const candidates = shippedCode(project).filter(isCpp);
  const usingDuckdb = includersAmong(candidates, preprocess)(({ file }) => file.text.includes("duckdb"));
  return {
    project,
    release,
    files: candidates.filter((code) => usingDuckdb.has(code)),
    preprocess,
    compiles: (code, offset) =>
      all(compiled().get(code) ?? (possible().has(code) ? "maybe" : "no"), preprocess(code).inForceAt(offset)),
  };
}

const readings = oncePer((_: Project) => new Map<string, CppCode>());

export function cppCodeOf(project: Project, release: string): CppCode {
  const code = readings(project).get(release) ?? read(project, release);
  readings(project).set(release, code);
  return code;
}

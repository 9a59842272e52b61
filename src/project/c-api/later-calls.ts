import { LATER_C_FUNCTIONS } from "../../ecosystem/c-api.js";
import type { Truth } from "../../formats/branches.js";
import type { CodeFile, CodeMatch } from "../../formats/code/code-file.js";
import { outsideConditions } from "../../formats/code/conditional.js";
import { once, oncePer } from "../../support/once.js";
import type { Place } from "../../tree/source-file.js";
import { codeByPath } from "../build/platform-build.js";
import { rustSources } from "../build/rust-sources.js";
import { compiledCode, shippedCode } from "../code/compiled.js";
import type { Project } from "../project.js";

export interface Call {
  name: string;
  at: Place;
  code: CodeFile;
  /** It stands under a condition, which may be there to choose by release. */
  conditional: boolean;
}

type Names = Pick<ReadonlySet<string>, "has">;

const modulesIn = oncePer((project: Project) => {
  const cargo = project.cargo();
  return cargo && rustSources(codeByPath(project), { cargo });
});

/** From each function that the oldest stable C API lacks to the API that has it. */
export const apiOfLaterFunctions = once(
  () =>
    new Map<string, string>(
      LATER_C_FUNCTIONS.flatMap(([api, names]) => names.split(/\s+/).map((name) => [`duckdb_${name}`, api] as const)),
    ),
);

/** The functions and macros that a file defines itself. */
export function definedIn(code: CodeFile): string[] {
  if (code.language === "rust") return code.search("fn ", /\bfn\s+(\w+)/g).map(({ groups: [name = ""] }) => name);
  return code
    .search("duckdb_", /#\s*define\s+(duckdb_\w+)|\b(duckdb_\w+)\s*\(/g)
    .flatMap(({ groups: [macro, name = ""], at }) => macro ?? (code.hasBodyAfter(at.end - 1) ? name : []));
}

/** A Rust file that no `mod` is seen to reach may be in the library all the same, unless it is a program. */
function inForceIn(project: Project, code: CodeFile, found: readonly CodeMatch[]): (match: CodeMatch) => Truth {
  if (code.language === "c") {
    const unconditional = new Set(outsideConditions(code, found));
    return (match) => (unconditional.has(match) ? "yes" : "maybe");
  }
  const otherwise = /(?:^|\/)(?:bin\/|main\.rs$)/.test(code.file.path) ? "no" : "maybe";
  return ({ at }) => modulesIn(project)?.get(code)?.inForceAt(at.start) ?? otherwise;
}

export function callsIn(
  project: Project,
  code: CodeFile,
  hint: string | RegExp,
  pattern: RegExp,
  names: Names,
): Call[] {
  const found = code.search(hint, pattern).filter(({ groups: [name = ""] }) => names.has(name));
  const inForce = inForceIn(project, code, found);
  return found
    .filter((match) => inForce(match) !== "no")
    .map((match) => ({ name: match.groups[0] ?? "", at: match.at, code, conditional: inForce(match) === "maybe" }));
}

/** The calls of these functions of the C API, unless the project has its own of that name. */
export function callsOfApi(project: Project, names: Names): Call[] {
  const sources = project.flavour === "rust" ? compiledCode(project) : shippedCode(project);
  const mentionsOne = ({ file }: CodeFile): boolean =>
    (file.text.match(/\bduckdb_\w+/g) ?? []).some((name) => names.has(name));
  const candidates = sources.filter(mentionsOne);
  const defined = new Set(candidates.flatMap(definedIn));
  return candidates
    .flatMap((code) => callsIn(project, code, "duckdb_", /(?<![.>])\b(duckdb_\w+)(?=\s*\()/g, names))
    .filter(({ name }) => !defined.has(name));
}

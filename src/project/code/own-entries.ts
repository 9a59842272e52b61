import type { CodeFile } from "../../formats/code/code-file.js";
import { ifKnown } from "../../formats/unknown.js";
import { once, oncePer } from "../../support/once.js";
import { childOf } from "../../tree/paths.js";
import type { Project } from "../project.js";
import { cEntries } from "./c-entries.js";
import { compiledCode, gathersSources, HEADER_PATH, shippedCode } from "./compiled.js";
import { ENTRY_SUFFIXES, type EntryPoint } from "./entry-points.js";
import { rustEntries } from "./rust-entries.js";

export const entryPointsIn = (code: CodeFile): EntryPoint[] =>
  code.language === "rust" ? [...rustEntries(code)] : cEntries(code);

export interface ResolvedEntry extends Pick<EntryPoint, "kind" | "at" | "mangled"> {
  /** `undefined` when it cannot be read. */
  symbol: string | undefined;
  /** It has the extension's name. */
  isOwn: boolean;
}

/** What the build tells the entry-point macros to call the extension. */
function nameFromBuild(project: Project): Partial<Pick<EntryPoint, "at">> & { name: string | undefined } {
  if (project.flavour === "rust") return { name: project.name };
  const definitions = project
    .cmake()
    ?.commands.flatMap(({ args }) => args)
    .filter(({ text }) => /(?:^|-D)DUCKDB_EXTENSION_NAME=/.test(text));
  const names = new Set(definitions?.map(({ text }) => ifKnown(/DUCKDB_EXTENSION_NAME=(\S*)/.exec(text)?.[1])));
  const [name] = names.size === 1 ? names : [];
  // A wrong name in the Makefile is a finding of its own.
  return name !== undefined && name === project.makeVariable("EXTENSION_NAME")
    ? { name: project.name }
    : { name, at: definitions?.[0]?.at };
}

/** What is compiled for certain, and what a build that we cannot follow may add to it. */
function candidates(project: Project): CodeFile[] {
  const compiled = compiledCode(project);
  const crate = project.cargo()?.crate;
  const hasBuildScript = crate && (crate.get("package", "build") || project.files.has(childOf(crate.dir, "build.rs")));
  if (!hasBuildScript && !gathersSources(project)) return compiled;
  return [...new Set([...compiled, ...shippedCode(project).filter(({ language }) => language === "c")])];
}

/** The entry points that the build compiles, or else all that the project holds. */
export const entriesOf = oncePer((project: Project): { entries: ResolvedEntry[]; compiled: boolean } => {
  const compiled = candidates(project).flatMap(entryPointsIn);
  const found = compiled.length > 0 ? compiled : project.code().flatMap(entryPointsIn);
  const fromBuild = once(() => nameFromBuild(project));
  // A declaration in a header gives the definition its linkage.
  const isDeclaredElsewhere = once(() =>
    project.code().some(({ file }) => HEADER_PATH.test(file.path) && /_cpp_init|CPP_EXTENSION_ENTRY/.test(file.text)),
  );
  const entries = found.map(({ kind, at, name: written, misspelt, mangled }) => {
    const { name, at: namedAt = at } =
      typeof written === "string" ? { name: written } : written.is === "from-build" ? fromBuild() : { name: undefined };
    return {
      kind,
      at: namedAt,
      symbol: misspelt ?? (name === undefined ? undefined : name + ENTRY_SUFFIXES[kind]),
      isOwn: name !== undefined && name === project.name,
      mangled: mangled && !isDeclaredElsewhere(),
    };
  });
  return { entries, compiled: compiled.length > 0 || gathersSources(project) };
});

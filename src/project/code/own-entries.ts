import type { Project } from "../project.js";
import { ifKnown } from "../unknown.js";
import { compiledCode, gathersSources } from "./compiled.js";
import { ENTRY_SUFFIXES, type EntryPoint, entryPointsIn } from "./entry-points.js";

export interface ResolvedEntry extends Pick<EntryPoint, "kind" | "at"> {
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

/** The entry points that the build compiles, or else all that the project holds. */
export function readEntries(project: Project): { entries: ResolvedEntry[]; compiled: boolean } {
  const compiled = gathersSources(project) ? [] : compiledCode(project).flatMap(entryPointsIn);
  const found = compiled.length > 0 ? compiled : project.code().flatMap(entryPointsIn);
  const entries = found.map(({ kind, at, name: written, misspelt }) => {
    const { name, at: namedAt = at } =
      typeof written === "string"
        ? { name: written }
        : written.is === "from-build"
          ? nameFromBuild(project)
          : { name: undefined };
    const symbol = misspelt ?? (name === undefined ? undefined : name + ENTRY_SUFFIXES[kind]);
    return { kind, at: namedAt, symbol, isOwn: name !== undefined && name === project.name };
  });
  return { entries, compiled: compiled.length > 0 || gathersSources(project) };
}

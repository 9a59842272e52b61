import { basename } from "node:path";
import { NEWEST_LINE, PORTABLE_C_API } from "../ecosystem/releases.js";
import { findRoot } from "../project/find-root.js";
import { type ProjectSummary, summarizeProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { readLibrary } from "./library.js";
import { extensionNameOf, parseEntrySymbol } from "./loader.js";
import { type OpenStamp, packageLibrary, readBareLibrary, UNVERSIONED } from "./package.js";

function projectHere(): ProjectSummary | undefined {
  try {
    return summarizeProject(findRoot("."));
  } catch (error) {
    // A library can be packaged in any folder.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function defaultDuckdbVersion(abiType: string, project: ProjectSummary | undefined): string {
  // The project's target is a C API version or a release, so it means nothing under another ABI type.
  if (project?.abiType === abiType && project.targetVersion) return project.targetVersion;
  if (abiType === "C_STRUCT") return PORTABLE_C_API;
  // A wrong guess would get past DuckDB's check, and crash it.
  throw new UserError(
    `A ${abiType} extension loads into one DuckDB release, and nothing here tells which.`,
    `Give the release that it was compiled against, as in --duckdb-version ${NEWEST_LINE.duckdb}.`,
  );
}

/**
 * Packages a library, and gives the path of the result. What the user left out comes from the project in the current
 * folder, or else from the library's entry point.
 */
export function packageWithDefaults(
  path: string,
  output: string | undefined,
  given: Record<keyof OpenStamp, string | undefined>,
): string {
  const library = readLibrary(readBareLibrary(path));
  const entries = (library.kind === "shared" ? (library.exports ?? []) : []).flatMap(
    (it) => parseEntrySymbol(it) ?? [],
  );
  const project = projectHere();
  const entry = entries.find(({ name }) => name === project?.name) ?? entries[0];
  // DuckDB derives the entry point from the name of the file, so no other name would load.
  const name = entry?.name ?? extensionNameOf(basename(path)).replace(/^lib(?=.)/, "");
  const abiType = given.abiType ?? project?.abiType ?? entry?.abiType ?? "C_STRUCT";
  const written = output ?? `${name}.duckdb_extension${library.format === "WebAssembly" ? ".wasm" : ""}`;
  packageLibrary({
    library: path,
    output: written,
    stamp: {
      abiType,
      duckdbVersion: given.duckdbVersion ?? defaultDuckdbVersion(abiType, project),
      extensionVersion: given.extensionVersion ?? project?.version ?? UNVERSIONED,
      platform: given.platform,
    },
  });
  return written;
}

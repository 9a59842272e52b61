import { existsSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { addMoreSources, HeadersUnavailable, MORE_FOLDERS } from "../../engines/headers.js";
import { host } from "../../support/host.js";
import { type CMakeFolder, includeFolders } from "../cmake.js";
import { BuildFailed, type BuildJob, NeedsMake } from "../job.js";
import type { StandIn } from "./stand-in.js";

/** CMake's words for a project that reaches into DuckDB's build for more than the stand-in has. */
const BEYOND_THE_STAND_IN = /Unknown CMake command\s+"(?:duckdb_|build_|link_|add_third_party|add_library_unity)\w*"/;
/** These two are the stand-in's own words. */
const NEEDS_MSVC = /DuckDB's prebuilt DLL needs Microsoft's compiler/;
const NEEDS_WRAPPER = /DuckDB's C\+\+ wrapper is not at hand/;
const INCLUDES_CATCH = /^\s*#\s*include\s*["<][\w/]*catch\.hpp/m;

const submodule = ({ project }: BuildJob): string => join(project.root, "duckdb");

/** The folders below `roots` that the compiler is told to look in and that are not there, each from its root. */
function absentBelow(roots: readonly string[], folder: CMakeFolder): string[] {
  const absent = [...new Set(folder.compileCommands().flatMap(includeFolders))].filter((path) => !existsSync(path));
  return absent.flatMap((path) =>
    roots.filter((root) => resolve(path).startsWith(root)).map((root) => host.slashed(relative(root, path))),
  );
}

export const missesDuckdbSources = (job: BuildJob, { duckdbHeaders }: StandIn, folder: CMakeFolder): boolean =>
  absentBelow([duckdbHeaders, submodule(job)], folder).length > 0;

function wantsMoreSources(job: BuildJob, standIn: StandIn, folder: CMakeFolder): boolean {
  if (MORE_FOLDERS.some((more) => existsSync(join(standIn.duckdbHeaders, more)))) return false;
  // Only in a rehearsal does the project's `duckdb` folder lead to the cache.
  const absent = absentBelow([standIn.duckdbHeaders, ...(job.rehearsal ? [submodule(job)] : [])], folder);
  if (absent.some((path) => MORE_FOLDERS.some((more) => `${path}/`.startsWith(`${more}/`)))) return true;
  const sources = job.rehearsal ? folder.compileCommands().map(({ file }) => file) : [];
  return sources.some((file) => existsSync(file) && INCLUDES_CATCH.test(readFileSync(file, "latin1")));
}

/** Gives why they could not be had, if they could not. */
function fetchMoreSources({ stamp, log }: BuildJob): string | undefined {
  try {
    addMoreSources(stamp.duckdbVersion, log);
    return undefined;
  } catch (error) {
    if (error instanceof HeadersUnavailable) return error.message;
    throw error;
  }
}

function reasonForMake({ message }: BuildFailed): string | undefined {
  const unknown = BEYOND_THE_STAND_IN.exec(message)?.[0].replace(/\s+/g, " ");
  if (unknown) return `the project uses more of DuckDB's own build (${unknown})`;
  return (NEEDS_MSVC.exec(message) ?? NEEDS_WRAPPER.exec(message))?.[0];
}

/** Configures a folder, and gets the further parts of DuckDB's sources that the project turns out to use. */
export async function configure(job: BuildJob, standIn: StandIn, folder: CMakeFolder): Promise<void> {
  try {
    await folder.configure().catch((error: unknown) => {
      if (!(error instanceof BuildFailed && NEEDS_WRAPPER.test(error.message))) throw error;
      const obstacle = fetchMoreSources(job);
      if (obstacle) throw new NeedsMake(obstacle);
      return folder.configure();
    });
  } catch (error) {
    const reason = error instanceof BuildFailed && reasonForMake(error);
    throw reason ? new NeedsMake(reason) : error;
  }
  const obstacle = wantsMoreSources(job, standIn, folder) && fetchMoreSources(job);
  if (obstacle) job.log(`Going on, though ${obstacle}`);
}

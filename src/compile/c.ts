import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareReleases, PORTABLE_C_API, parseRelease, releaseParts } from "../ecosystem/releases.js";
import { ensureHeaders, HeadersUnavailable } from "../engines/headers.js";
import { buildWithCMake, findLibrary, vcpkgVariables } from "./cmake.js";
import type { BuildJob } from "./job.js";
import { makeFlags } from "./make-flags.js";

const HEADERS_VARIABLE = "DUCKDB_HEADERS_DIR";

/** Many projects keep their own copy of the headers, and need none from us. */
function asksForHeaders(dir: string): boolean {
  const modules = existsSync(join(dir, "cmake")) ? readdirSync(join(dir, "cmake")) : [];
  return ["CMakeLists.txt", ...modules.filter((file) => file.endsWith(".cmake")).map((file) => join("cmake", file))]
    .map((file) => join(dir, file))
    .some((path) => existsSync(path) && readFileSync(path, "utf8").includes(HEADERS_VARIABLE));
}

function headersFor({ project, stamp, log }: BuildJob): string | undefined {
  if (process.env[HEADERS_VARIABLE] || !asksForHeaders(project.root)) return undefined;
  // A C API version is also the number of the release that introduced it.
  const target = parseRelease(stamp.duckdbVersion) ?? PORTABLE_C_API;
  const release = compareReleases(target, PORTABLE_C_API) < 0 ? PORTABLE_C_API : target;
  try {
    return join(ensureHeaders(release, log), "src", "include");
  } catch (error) {
    if (!(error instanceof HeadersUnavailable)) throw error;
    log(`Leaving the headers to the project's CMake files, as ${error.message}`);
    return undefined;
  }
}

/** Passes CMake the variables that the registry's makefile does, and gives the path of the library. */
export function buildC(job: BuildJob): string {
  const { project, stamp } = job;
  const flags = makeFlags(job, ["CMAKE_EXTRA_BUILD_FLAGS", "EXTRA_CMAKE_FLAGS"]);
  const [major, minor, patch] = stamp.duckdbVersion.startsWith("v1.")
    ? releaseParts(stamp.duckdbVersion).map(String)
    : [];
  const folder = buildWithCMake(job, {
    source: project.root,
    variables: {
      EXTENSION_NAME: project.name,
      TARGET_DUCKDB_VERSION_MAJOR: major,
      TARGET_DUCKDB_VERSION_MINOR: minor,
      TARGET_DUCKDB_VERSION_PATCH: patch,
      DUCKDB_EXTENSION_API_VERSION_UNSTABLE: stamp.abiType === "C_STRUCT_UNSTABLE" ? stamp.duckdbVersion : undefined,
      [HEADERS_VARIABLE]: headersFor(job),
      ...vcpkgVariables(project.root),
    },
    flags,
  });
  return findLibrary(job, folder);
}

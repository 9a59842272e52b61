import { join, resolve } from "node:path";
import { hostPlatform } from "../binary/platform.js";
import type { Engine } from "../engines/engine.js";
import { ensureEngine } from "../engines/ensure.js";
import { ensureHeaders, HeadersUnavailable } from "../engines/headers.js";
import { UserError } from "../support/errors.js";
import { packageRoot } from "../support/package-info.js";
import { buildWithCMake, findLibrary, vcpkgVariables } from "./cmake.js";
import { BuildFailed, type BuildJob, NeedsMake } from "./job.js";
import { makeFlags } from "./make-flags.js";

/** CMake's words for a project that reaches into DuckDB's build for more than the stand-in has. */
const BEYOND_THE_STAND_IN = /Unknown CMake command\s+"(?:duckdb_|build_|link_|add_third_party|add_library_unity)\w*"/;

function linkableEngine({ stamp, log }: BuildJob): Engine {
  const release = stamp.duckdbVersion;
  if (process.platform === "win32") throw new NeedsMake("DuckDB's prebuilt library cannot be linked to on Windows");
  let engine: Engine;
  try {
    engine = ensureEngine(release, log);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new NeedsMake(`there is no prebuilt library: ${error.message.replace(/\.$/, "")}`);
  }
  if (engine.source === "npm" || process.platform === "linux") return engine;
  throw new NeedsMake(`DuckDB ${release} is prebuilt only as a Python module, which only Linux can link to`);
}

/** Compiles only the extension, against a prebuilt DuckDB, and gives the path of the library. */
export function buildCpp(job: BuildJob): string {
  const { project, stamp, profile } = job;
  const { name, extensionConfig } = project;
  if (!extensionConfig) throw new NeedsMake("only the Makefile can tell which file EXT_CONFIG names");
  const flags = makeFlags(job, ["EXT_FLAGS", `EXT_${profile.toUpperCase()}_FLAGS`]);
  const release = stamp.duckdbVersion;
  const { library } = linkableEngine(job);
  const [system, machine] = hostPlatform().split("_");
  try {
    const folder = buildWithCMake(job, {
      source: join(packageRoot(), "src", "compile", "prebuilt"),
      variant: release,
      variables: {
        DUCKEXT_NAME: name,
        DUCKEXT_VERSION: stamp.extensionVersion,
        DUCKEXT_CONFIG: resolve(project.root, extensionConfig),
        DUCKEXT_RELEASE: release.slice(1),
        DUCKEXT_HEADERS: ensureHeaders(release, job.log),
        DUCKEXT_LIBRARY: library,
        OS_NAME: system,
        OS_ARCH: machine,
        ...vcpkgVariables(project.root),
      },
      flags,
      target: `${name}_loadable_extension`,
      failureHint: `It was compiled against DuckDB ${release}; --duckdb chooses another. If it needs a part of DuckDB that the prebuilt library lacks, run \`make ${profile}\`.`,
    });
    job.log(`Linked to the cached DuckDB ${release}: this file is for tests on this machine, not for handing on`);
    return findLibrary(job, folder);
  } catch (error) {
    if (error instanceof HeadersUnavailable) throw new NeedsMake(error.message);
    const unknown = error instanceof BuildFailed && BEYOND_THE_STAND_IN.exec(error.message);
    if (unknown)
      throw new NeedsMake(`the project uses more of DuckDB's own build (${unknown[0].replace(/\s+/g, " ")})`);
    throw error;
  }
}

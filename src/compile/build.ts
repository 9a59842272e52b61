import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageLibrary } from "../binary/package.js";
import type { Log } from "../engines/engine.js";
import { type ProjectSummary, summarizeProject } from "../project/summary.js";
import { writeAtomically } from "../support/atomic-write.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { buildC } from "./c.js";
import { buildCpp } from "./cpp.js";
import { NeedsMake, type ProjectBuild } from "./job.js";
import { buildWithMake } from "./make.js";
import { buildRust } from "./rust.js";
import { stampOf } from "./stamp.js";

export { BuildFailed, type CompilerError } from "./job.js";

export interface BuildOptions {
  project: ProjectSummary;
  debug?: boolean;
  /** For a build at every save: Rust is left unoptimised, whatever the profile. */
  quick?: boolean;
  /** One of the registry's platforms, instead of this machine. */
  platform?: string;
  /** Compiles every file though one fails, and with no precompiled header, so that no error stays hidden. */
  thorough?: boolean;
  /** Gets what the compilers print, which goes to stderr otherwise. */
  output?: (text: string) => void;
  /** Stops the compilers. The build then rejects with its reason. */
  cancel?: AbortSignal;
  /** The release that a C++ extension is compiled for. A C API project's Makefile decides for itself. */
  duckdb?: string;
  /** Gets lines of progress. */
  log?: Log;
}

const COMPILERS = { rust: buildRust, c: buildC, cpp: buildCpp };

function compileAndPackage(build: ProjectBuild, duckdb: string | undefined, output: string): void {
  const { flavour } = build.project;
  if (flavour === "other") throw new NeedsMake("the Makefile has a way of its own to build");
  const stamp = stampOf(build, duckdb);
  packageLibrary({ library: COMPILERS[flavour]({ ...build, stamp }), output, stamp });
}

/**
 * Compiles what changed, and gives the absolute path of the packaged extension. The path is the same for every
 * release, so a C++ build for one release replaces the last. It throws `BuildFailed` when the code is at fault.
 */
export async function buildProject(options: BuildOptions): Promise<string> {
  return buildNow(options);
}

export const buildExtension = (options: Omit<BuildOptions, "project"> & { dir: string }): string =>
  buildNow({ ...options, project: summarizeProject(options.dir) });

function buildNow({ project, debug = false, duckdb, log = () => {} }: BuildOptions): string {
  // The name becomes part of paths and of CMake's commands.
  if (!/^\w[\w-]*$/.test(project.name)) {
    throw new UserError(`${quote(project.name)} cannot be an extension's name.`, "Use only a-z, 0-9 and _.");
  }
  const build: ProjectBuild = { project, profile: debug ? "debug" : "release", log };
  const output = join(project.root, "build", build.profile, `${project.name}.duckdb_extension`);
  try {
    compileAndPackage(build, duckdb, output);
  } catch (error) {
    if (!(error instanceof NeedsMake)) throw error;
    writeAtomically(output, readFileSync(buildWithMake(build, error.message)));
  }
  return output;
}

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { missingTool, runTool } from "../support/build-tools.js";
import { BuildFailed, type BuildJob } from "./job.js";

export interface CMakeBuild {
  source: string;
  /** Tells apart the build folders of one profile. */
  variant?: string;
  variables: Record<string, string | undefined>;
  /** The project's own arguments for CMake. */
  flags: readonly string[];
  target?: string;
  /** What to try when the compiler or linker fails. */
  failureHint?: string;
}

/** CMake reads these only when it first configures a folder. */
const CACHED_ENVIRONMENT = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_GENERATOR", "DUCKDB_HEADERS_DIR"];

const configurationOf = ({ profile }: BuildJob): string => (profile === "debug" ? "Debug" : "Release");

function configure(job: BuildJob, folder: string, args: readonly string[]): void {
  const record = join(folder, "duckext-arguments.json");
  const wanted = JSON.stringify([args, CACHED_ENVIRONMENT.map((name) => process.env[name])]);
  // The generated build reruns CMake by itself when a CMakeLists.txt changes.
  if (existsSync(record) && readFileSync(record, "utf8") === wanted) return;

  rmSync(folder, { recursive: true, force: true });
  job.log("Configuring with CMake");
  const { ok, stderr } = runTool("cmake", args, { cwd: job.project.root });
  if (!ok) {
    if (/CMAKE_MAKE_PROGRAM is not set/.test(stderr)) throw missingTool("make");
    if (/No CMAKE_(C|CXX)_COMPILER could be found/.test(stderr)) throw missingTool("compiler");
    throw new BuildFailed(`CMake could not configure the project:\n${stderr.trim()}`);
  }
  for (const warning of stderr.split(/\r?\n/).filter(Boolean)) job.log(warning);
  writeFileSync(record, wanted);
}

/** Configures if need be, compiles what changed, and gives the build folder. */
export function buildWithCMake(job: BuildJob, build: CMakeBuild): string {
  // Apart from the Makefile's own folders, whose CMake caches hold other settings.
  const folder = join(job.project.root, "build", "duckext", [job.profile, build.variant].filter(Boolean).join("-"));
  const variables = {
    CMAKE_BUILD_TYPE: configurationOf(job),
    CMAKE_TARGET_MESSAGES: "OFF",
    CMAKE_EXPORT_COMPILE_COMMANDS: "ON",
    ...build.variables,
  };
  const definitions = Object.entries(variables).flatMap(([name, value]) => (value ? [`-D${name}=${value}`] : []));
  configure(job, folder, ["-S", build.source, "-B", folder, "--no-warn-unused-cli", ...definitions, ...build.flags]);

  const target = build.target ? ["--target", build.target] : [];
  const result = runTool("cmake", ["--build", folder, "--config", configurationOf(job), ...target], {
    cwd: job.project.root,
    env: { CMAKE_BUILD_PARALLEL_LEVEL: process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism()) },
    showOutput: true,
  });
  if (result.ok) return folder;
  const help = ["The compiler's messages are above.", build.failureHint];
  throw new BuildFailed("The extension did not compile.", help.filter(Boolean).join(" "));
}

/** The shared library `name` at the top of a build folder, which is where the registry's makefile looks too. */
export function findLibrary(job: BuildJob, folder: string): string {
  const { name } = job.project;
  const files = [`lib${name}.so`, `lib${name}.dylib`, `${name}.dll`, `lib${name}.dll`];
  const library = [folder, join(folder, configurationOf(job))]
    .flatMap((place) => files.map((file) => join(place, file)))
    .find((path) => existsSync(path));
  if (library) return library;
  throw new BuildFailed(
    `CMake built no shared library named ${name} in ${folder}.`,
    `The registry needs one there too. Declare it with add_library(${name} SHARED ...).`,
  );
}

/** The variables that hand a project's `vcpkg.json` to the vcpkg that VCPKG_TOOLCHAIN_PATH names. */
export function vcpkgVariables(dir: string): Record<string, string | undefined> {
  const { VCPKG_TOOLCHAIN_PATH, VCPKG_TARGET_TRIPLET, VCPKG_HOST_TRIPLET } = process.env;
  const manifest = join(dir, "vcpkg.json");
  // With no dependency, vcpkg would only fail on the overlays in a submodule that is not checked out.
  const hasDependencies = existsSync(manifest) && /"dependencies"\s*:\s*\[\s*["{]/.test(readFileSync(manifest, "utf8"));
  if (!VCPKG_TOOLCHAIN_PATH || !hasDependencies) return {};
  return {
    CMAKE_TOOLCHAIN_FILE: VCPKG_TOOLCHAIN_PATH,
    VCPKG_BUILD: "1",
    VCPKG_MANIFEST_DIR: dir,
    VCPKG_TARGET_TRIPLET,
    VCPKG_HOST_TRIPLET,
  };
}

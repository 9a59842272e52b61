import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { missingTool } from "../support/build-tools.js";
import { cacheDir } from "../support/cache-dir.js";
import { findProgram } from "../support/process.js";
import type { Toolchain } from "./cross/toolchain.js";
import { writeEditorCommands } from "./editor-commands.js";
import { buildFailure } from "./failure.js";
import { instrumentVariables } from "./instrument.js";
import { BuildFailed, type BuildJob } from "./job.js";
import type { Scene } from "./lacks.js";
import { runStep, type StepResult } from "./run-step.js";
import { vcpkgVariables } from "./vcpkg.js";

export interface CMakeProject {
  source: string;
  /** Tells apart the build folders of one profile. */
  variant?: string;
  variables: Record<string, string | undefined>;
  /** The project's own arguments for CMake. */
  flags: readonly string[];
  toolchain: Toolchain | undefined;
}

export interface CompileCommand {
  directory: string;
  file: string;
  command: string;
}

/** CMake reads these only when it first configures a folder. */
const CACHED_ENVIRONMENT = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_GENERATOR", "DUCKDB_HEADERS_DIR"];
/** Without Visual Studio, CMake on Windows falls back to an `nmake` that is not there. */
const NO_COMPILER = /No CMAKE_(C|CXX)_COMPILER could be found|'nmake' '-\?'|find any instance of Visual Studio/;
/** Ninja 1.11 misreads these in a compiler's list of headers, and then compiles everything each time. */
const BEYOND_NINJA = /['"`&?*^;<>|]/;
const LIBRARY_FILE = /\.(?:so|dylib|dll|a)$/;

const readIfThere = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

/** One of CMake's build folders. They lie apart from the Makefile's own, whose caches hold other settings. */
export class CMakeFolder {
  readonly path: string;
  private readonly configuration: string;
  /** Holds what the folder was configured with. It is absent while a tool is at work, as a killed one leaves damage. */
  private readonly record: string;

  constructor(
    private readonly job: BuildJob & Scene,
    private readonly project: CMakeProject,
  ) {
    this.path = join(job.workDir, project.variant ?? "cmake");
    this.configuration = job.profile === "debug" ? "Debug" : "Release";
    this.record = join(this.path, "duckext-arguments.json");
  }

  /** Ninja is the registry's choice too, and the quickest to see what changed. */
  private generator(): string[] {
    const { flags, toolchain } = this.project;
    const isNative = process.platform === "win32" && !toolchain;
    if (isNative || process.env.CMAKE_GENERATOR || flags.some((flag) => flag.startsWith("-G"))) return [];
    const suitsNinja = !BEYOND_NINJA.test(this.job.project.root + cacheDir()) || !findProgram("make");
    return ["-G", suitsNinja && findProgram("ninja") ? "Ninja" : "Unix Makefiles"];
  }

  private arguments(): string[] {
    const { source, variables, flags, toolchain } = this.project;
    const definitions = Object.entries({
      CMAKE_BUILD_TYPE: this.configuration,
      CMAKE_TARGET_MESSAGES: "OFF",
      CMAKE_EXPORT_COMPILE_COMMANDS: "ON",
      CMAKE_COLOR_DIAGNOSTICS: "ON",
      ...vcpkgVariables(this.job),
      ...instrumentVariables(this.job.instrument),
      ...toolchain?.variables,
      ...variables,
    }).flatMap(([name, value]) => (value ? [`-D${name}=${value}`] : []));
    return ["-S", source, "-B", this.path, "--no-warn-unused-cli", ...this.generator(), ...definitions, ...flags];
  }

  /** Keeps the object files, which stay good as long as their flags do. */
  private forgetProject(): void {
    for (const name of readdirSync(this.path)) {
      if (name === "CMakeCache.txt" || LIBRARY_FILE.test(name)) rmSync(join(this.path, name));
    }
  }

  /** Does nothing when the settings are the last ones: the generated build reruns CMake when a CMake file changes. */
  async configure(): Promise<void> {
    const { job } = this;
    const { cmake = ["cmake"], env } = this.project.toolchain ?? {};
    const command = [...cmake, ...this.arguments()];
    const settings = JSON.stringify([command, CACHED_ENVIRONMENT.map((name) => process.env[name])]);
    const wanted = `${settings}\n${job.rehearsal?.layout ?? ""}`;
    const recorded = readIfThere(this.record);
    if (recorded === wanted && existsSync(join(this.path, "CMakeCache.txt"))) return;
    if (recorded?.startsWith(settings)) this.forgetProject();
    else rmSync(this.path, { recursive: true, force: true });
    rmSync(this.record, { force: true });

    job.log("Configuring with CMake");
    const { ok, messages } = await runStep(job, command, { env, show: "none" });
    if (ok) {
      for (const warning of messages.split(/\r?\n/).filter(Boolean)) job.output(`${warning}\n`);
      return writeFileSync(this.record, wanted);
    }
    if (/CMAKE_MAKE_PROGRAM is not set/.test(messages)) throw missingTool("make");
    if (NO_COMPILER.test(messages)) throw missingTool("compiler");
    const summary = `CMake could not configure the project:\n${messages.trim()}`;
    throw buildFailure(job, { summary, messages, bases: [this.project.source] });
  }

  /** Compiles what changed, of one target or of all. */
  async compile(target?: string): Promise<StepResult> {
    const command = ["cmake", "--build", this.path, "--config", this.configuration];
    if (target) command.push("--target", target);
    if (this.job.thorough && existsSync(join(this.path, "build.ninja"))) command.push("--", "-k", "0");
    else if (this.job.thorough && existsSync(join(this.path, "Makefile"))) command.push("--", "-k");
    const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism());
    const recorded = readFileSync(this.record);
    rmSync(this.record);
    try {
      return await runStep(this.job, command, {
        env: { ...this.project.toolchain?.env, CMAKE_BUILD_PARALLEL_LEVEL: jobs },
      });
    } finally {
      if (existsSync(this.path)) writeFileSync(this.record, recorded);
      const { project, rehearsal, target, instrument } = this.job;
      if (!rehearsal && !target && !instrument) writeEditorCommands(project.root, this.compileCommands());
    }
  }

  failure({ messages }: StepResult, more: Partial<Scene> = {}, hint = ""): BuildFailed {
    const help = `The compiler's messages are above. ${hint}`.trim();
    const bases = [this.path, this.project.source];
    return buildFailure({ ...this.job, ...more }, { summary: "The extension did not compile.", messages, help, bases });
  }

  /** Empty with the generators that do not write them. */
  compileCommands(): CompileCommand[] {
    return JSON.parse(readIfThere(join(this.path, "compile_commands.json")) ?? "[]") as CompileCommand[];
  }

  /** The extension's library at the top of the folder, which is where the registry's makefile looks too. */
  library(): string {
    const { name } = this.job.project;
    const isArchive = this.job.target?.system === "wasm";
    const files = isArchive ? [`lib${name}.a`] : [`lib${name}.so`, `lib${name}.dylib`, `${name}.dll`, `lib${name}.dll`];
    const library = [this.path, join(this.path, this.configuration)]
      .flatMap((place) => files.map((file) => join(place, file)))
      .find((path) => existsSync(path));
    if (library) return library;
    const kind = isArchive ? "static" : "shared";
    throw new BuildFailed(
      `CMake built no ${kind} library named ${name} in ${this.path}.`,
      `The registry needs one there too. Declare it with add_library(${name} ${kind.toUpperCase()} ...).`,
    );
  }
}

export const isCppSource = (file: string): boolean => /\.(?:cc|cpp|cxx|c\+\+)$/.test(file);

/** The folders that a command gives with `-I`, in order. */
export const includeFolders = ({ command }: CompileCommand): string[] =>
  Array.from(command.matchAll(/ -I(?:"([^"]+)"|(\S+))/g), ([, quoted, bare]) => quoted ?? bare ?? "");

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { missingTool } from "../support/build-tools.js";
import { host } from "../support/host.js";
import { makeOwnFolder, removeOwnFolder } from "../support/own-folder.js";
import type { RunOptions } from "../support/process.js";
import { quote } from "../support/text.js";
import { withoutCommands, withoutUnusedVariables } from "./build-output.js";
import { definitions, generatorFlags } from "./cmake-arguments.js";
import { artifactsOf, askForReply, type CompileCommand, hasReply } from "./cmake-reply.js";
import type { Toolchain } from "./cross/toolchain.js";
import { writeEditorCommands } from "./editor-commands.js";
import { buildFailure } from "./failure.js";
import type { Scene } from "./gaps/gap.js";
import { instrumentVariables } from "./instrument.js";
import { BuildFailed, type BuildJob } from "./job.js";
import { runStep, type StepResult } from "./run-step.js";

export interface CMakeProject {
  source: string;
  /** Tells apart the build folders of one profile. */
  variant?: string;
  variables: Record<string, string | undefined>;
  /** The project's own arguments for CMake. */
  flags: readonly string[];
  toolchain: Toolchain | undefined;
}

export type { CompileCommand };

/** CMake reads these only when it first configures a folder. */
const CACHED_ENVIRONMENT = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_GENERATOR", "DUCKDB_HEADERS_DIR"];
/** Without Visual Studio, CMake on Windows falls back to an `nmake` that is not there. */
const NO_COMPILER = /No CMAKE_(C|CXX)_COMPILER could be found|'nmake' '-\?'|find any instance of Visual Studio/;
const RECORD = "duckext-arguments.json";
const LIBRARY_FILE = /\.(?:so|dylib|dll|a)$/;

const readIfThere = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

/** duckext 0.1.0 left no mark on its build folders. */
const isOlderFolder = (dir: string): boolean =>
  [RECORD, "CMakeCache.txt", "CMakeFiles"].some((name) => existsSync(join(dir, name)));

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
    this.record = join(this.path, RECORD);
  }

  /** A build for another platform finds nothing of this machine's, so it is shown the ports. */
  private borrowedPorts(): { variables: Record<string, string>; env: Record<string, string> } | undefined {
    const { headersOnly, prefix = "" } = this.job.ports ?? {};
    if (!headersOnly) return undefined;
    const roots = [this.project.toolchain?.variables.CMAKE_FIND_ROOT_PATH, prefix].filter(Boolean).join(";");
    return {
      variables: { CMAKE_FIND_ROOT_PATH: roots, CMAKE_PREFIX_PATH: prefix, DUCKEXT_COMPILE_ONLY: "ON" },
      env: { PKG_CONFIG_LIBDIR: join(prefix, "lib", "pkgconfig") },
    };
  }

  private environment(): RunOptions["env"] {
    return { ...this.job.ports?.env, ...this.project.toolchain?.env, ...this.borrowedPorts()?.env };
  }

  private arguments(): string[] {
    const { source, variables, flags, toolchain } = this.project;
    const generator = flags.some((flag) => flag.startsWith("-G")) ? [] : generatorFlags(this.job);
    const settings = definitions({
      CMAKE_BUILD_TYPE: this.configuration,
      CMAKE_TARGET_MESSAGES: "OFF",
      CMAKE_EXPORT_COMPILE_COMMANDS: "ON",
      CMAKE_COLOR_DIAGNOSTICS: "ON",
      ...this.job.ports?.variables,
      ...instrumentVariables(this.job.instrument),
      ...toolchain?.variables,
      ...variables,
      ...this.borrowedPorts()?.variables,
    });
    return ["-S", host.slashed(source), "-B", host.slashed(this.path), ...generator, ...settings, ...flags];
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
    const { cmake = ["cmake"] } = this.project.toolchain ?? {};
    const command = [...cmake, ...this.arguments()];
    const settings = JSON.stringify([command, CACHED_ENVIRONMENT.map((name) => process.env[name])]);
    const wanted = `${settings}\n${job.rehearsal?.layout ?? ""}`;
    const recorded = readIfThere(this.record);
    if (recorded === wanted && existsSync(join(this.path, "CMakeCache.txt")) && hasReply(this.path)) return;
    makeOwnFolder(this.path, isOlderFolder);
    if (recorded?.startsWith(settings)) this.forgetProject();
    else {
      removeOwnFolder(this.path);
      makeOwnFolder(this.path);
    }
    rmSync(this.record, { force: true });
    askForReply(this.path);

    job.log("Configuring with CMake");
    const { ok, messages } = await runStep(job, command, {
      env: this.environment(),
      show: "none",
      title: "Configuring",
    });
    if (ok) {
      for (const warning of withoutUnusedVariables(messages).split(/\r?\n/).filter(Boolean)) job.output(`${warning}\n`);
      return writeFileSync(this.record, wanted);
    }
    // After any error in a toolchain file, CMake also says that it has no make and no compiler.
    const [first = ""] = messages.split(/^(?=CMake Error)/m).filter((part) => part.startsWith("CMake Error"));
    if (/CMAKE_MAKE_PROGRAM is not set/.test(first)) throw missingTool("make");
    if (NO_COMPILER.test(first.replace(/\s+/g, " "))) throw missingTool("compiler");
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
    const shown = withoutCommands(this.job.output);
    try {
      const env = { ...this.environment(), CMAKE_BUILD_PARALLEL_LEVEL: jobs };
      return await runStep({ ...this.job, output: shown.write }, command, { env, title: "Compiling" });
    } finally {
      shown.end();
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

  /** The library that CMake made of the extension. The registry's makefile wants it at the top, under this name. */
  library(): string {
    const { name } = this.job.project;
    const isArchive = this.job.target?.system === "wasm";
    const types = isArchive ? ["STATIC_LIBRARY"] : ["SHARED_LIBRARY", "MODULE_LIBRARY"];
    const made = artifactsOf(this.path, this.configuration, types).filter((path) => existsSync(path));
    const files = isArchive ? [`lib${name}.a`] : [`lib${name}.so`, `lib${name}.dylib`, `${name}.dll`, `lib${name}.dll`];
    // A step of the project's own may copy it there. A file that an earlier build left has other bytes.
    const isMade = (path: string): boolean =>
      made.includes(path) || (existsSync(path) && made.some((each) => readFileSync(each).equals(readFileSync(path))));
    const library = [this.path, join(this.path, this.configuration)]
      .flatMap((place) => files.map((file) => join(place, file)))
      .find(isMade);
    if (library) return library;
    const kind = isArchive ? "static" : "shared";
    const others = made.map((path) => quote(host.slashed(relative(this.path, path)))).join(", ");
    throw new BuildFailed(
      `CMake built no ${kind} library named ${name} at the top of its build folder${others && `, only ${others}`}.`,
      `The registry's makefile looks for it there. Declare it with add_library(${name} ${kind.toUpperCase()} ...), or give its target OUTPUT_NAME ${name}.`,
    );
  }
}

export const isCppSource = (file: string): boolean => /\.(?:cc|cpp|cxx|c\+\+)$/.test(file);

/** The folders that a command gives with `-I`, in order. */
export const includeFolders = ({ command }: CompileCommand): string[] =>
  Array.from(command.matchAll(/ -I(?:"([^"]+)"|(\S+))/g), ([, quoted, bare]) => quoted ?? bare ?? "");

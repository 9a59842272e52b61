import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isatty } from "node:tty";
import { stripVTControlCharacters } from "node:util";
import { packageLibrary } from "../binary/package.js";
import { hostPlatform } from "../binary/platform.js";
import { NEWEST_LINE } from "../ecosystem/releases.js";
import type { Log } from "../engines/engine.js";
import type { ProjectSummary } from "../project/summary.js";
import { writeAtomically } from "../support/atomic-write.js";
import { UserError } from "../support/errors.js";
import { interruptibly } from "../support/interrupt.js";
import { once } from "../support/once.js";
import { styleFor } from "../support/style.js";
import { quote } from "../support/text.js";
import { compileC } from "./c.js";
import { compileCpp } from "./cpp.js";
import { environmentOf, targetOf } from "./cross/targets.js";
import { cannotInstrument, checkInstrument, type Instrument } from "./instrument.js";
import { type BuildJob, type Compiler, NeedsMake, type ProjectBuild, type Rehearsal } from "./job.js";
import { withFolderLock } from "./lock.js";
import { buildWithMake } from "./make.js";
import { withPorts } from "./ports/choose.js";
import { compileRust } from "./rust.js";
import { stampOf } from "./stamp.js";

export { BuildFailed, type CompilerError } from "./job.js";

export interface BuildOptions {
  project: ProjectSummary;
  debug?: boolean;
  /** For a build at every save: Rust is left unoptimised, and written to `build/quick`. */
  quick?: boolean;
  instrument?: Instrument | undefined;
  /** One of the registry's platforms, instead of this machine. */
  platform?: string;
  /** Compiles every file or crate though one fails, so that no error stays hidden. */
  thorough?: boolean;
  /** The release that a C++ extension is compiled for. A C API project's Makefile decides for itself. */
  duckdb?: string;
  rehearsal?: Rehearsal;
  onConfigured?: ProjectBuild["onConfigured"];
  /** Gets lines of progress. */
  log?: Log;
  /** Gets what the compilers print, which goes to stderr otherwise. */
  output?: (text: string) => void;
  /** Stops the compilers. The build then rejects with its reason. Without it, Ctrl-C does the same. */
  cancel?: AbortSignal;
}

export interface Built {
  /** The packaged extension. `undefined` when the code could be compiled, but not linked. */
  path: string | undefined;
  caveats: string[];
  /** The ports of `vcpkg.json` for which this machine's libraries stood in. */
  standIns?: readonly string[] | undefined;
}

/** A reader that has gone away is no reason to fail the build. */
const stderr = once(() => process.stderr.on("error", () => {}));

/** The compilers always write colours, as changing that flag would compile everything again. */
function printer(output: BuildOptions["output"]): ProjectBuild["output"] {
  const keepsColours = !output && styleFor({ isTTY: isatty(2) }).red("") !== "";
  const write = output ?? ((text) => void stderr().write(text));
  return (text) => write(keepsColours ? text : stripVTControlCharacters(text));
}

function plan(options: BuildOptions, cancel: AbortSignal): { build: ProjectBuild; path: string } {
  const { platform, rehearsal, debug, quick, instrument, log = () => {} } = options;
  const target = platform === undefined || platform === hostPlatform() ? undefined : targetOf(platform);
  const project = target ? options.project.withEnvironment(environmentOf(target)) : options.project;
  // The name becomes part of paths and of CMake's commands.
  if (!/^\w[\w-]*$/.test(project.name)) {
    throw new UserError(`${quote(project.name)} cannot be an extension's name.`, "Use only a-z, 0-9 and _.");
  }
  const profile = debug ? "debug" : quick && project.flavour === "rust" ? "quick" : "release";
  const buildDir = rehearsal?.buildDir ?? join(project.root, "build");
  checkInstrument(instrument, project);
  const variant = instrument ? `${profile}-${instrument}` : profile;
  const place = target ? [target.platform, variant] : [variant];
  const build: ProjectBuild = {
    project,
    profile,
    instrument,
    target,
    release: options.duckdb ?? NEWEST_LINE.duckdb,
    thorough: options.thorough ?? false,
    rehearsal,
    onConfigured: options.onConfigured,
    workDir: join(buildDir, "duckext", place.join("-")),
    log,
    output: printer(options.output),
    cancel,
  };
  const file = `${project.name}.duckdb_extension${target?.system === "wasm" ? ".wasm" : ""}`;
  return { build, path: join(buildDir, ...place, file) };
}

const alone = (build: ProjectBuild, work: () => Promise<Built>): Promise<Built> =>
  withFolderLock(build.workDir, build, work);

function compileWith(job: BuildJob, compiler: Compiler, path: string): Promise<Built> {
  const compile = compiler(job);
  return alone(job, async () => {
    const { library, stamp, caveats } = await compile();
    if (library) packageLibrary({ library, output: path, stamp: { ...job.stamp, ...stamp } });
    const { ports } = job;
    return { path: library && path, caveats: [...caveats, ...(ports?.caveats ?? [])], standIns: ports?.standIns };
  });
}

async function compileAndPackage(build: ProjectBuild, path: string): Promise<Built> {
  const { flavour } = build.project;
  if (flavour === "other") throw new NeedsMake("the Makefile has a way of its own to build");
  const job = { ...build, stamp: { ...stampOf(build), platform: build.target?.platform } };
  if (flavour === "rust") return compileWith(job, compileRust, path);
  return withPorts(build, (ports) => compileWith({ ...job, ports }, flavour === "c" ? compileC : compileCpp, path));
}

/**
 * Compiles what changed, and packages it if it can be linked. The path is the same for every release, so a C++ build
 * for one release replaces the last. It rejects with `BuildFailed` when the tools turn the code down.
 */
export async function compileProject(options: BuildOptions): Promise<Built> {
  if (!options.cancel) return interruptibly((cancel) => compileProject({ ...options, cancel }));
  const { build, path } = plan(options, options.cancel);
  try {
    return await compileAndPackage(build, path);
  } catch (error) {
    // Ctrl-C during a blocking download makes that fail, and is heard only now.
    await nextTurn();
    build.cancel.throwIfAborted();
    if (!(error instanceof NeedsMake)) throw error;
    if (build.onConfigured) return { path: undefined, caveats: [error.message] };
    if (build.instrument) throw cannotInstrument(build.instrument, error.message);
    return alone(build, async () => {
      const made = await buildWithMake(build, error.message);
      mkdirSync(dirname(path), { recursive: true });
      writeAtomically(path, readFileSync(made));
      return { path, caveats: [] };
    });
  }
}

/** As `compileProject`, for a caller that needs the file. Gives its absolute path. */
export async function buildProject(options: BuildOptions): Promise<string> {
  const { path, caveats } = await compileProject(options);
  if (path) return path;
  throw new UserError(
    `The code compiles for ${options.platform}, but no file was written${caveats.map((each) => `; ${each}`).join("")}.`,
    "Build the file with the project's Makefile and that platform's toolchain, and give it as --extension.",
  );
}

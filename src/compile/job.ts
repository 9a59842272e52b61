import { existsSync } from "node:fs";
import { join } from "node:path";
import type { OpenStamp } from "../binary/package.js";
import type { Log } from "../engines/engine.js";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import type { CompileCommand } from "./cmake-reply.js";
import type { Target } from "./cross/targets.js";
import type { Instrument } from "./instrument.js";

/** A build of exported sources, as near to the registry's as can be. */
export interface Rehearsal {
  /** Takes the place of `build/`, so that the sources stay as they were committed. */
  buildDir: string;
  /** When this changes, CMake forgets what it has cached about the project. */
  layout: string;
  /** The submodules that the clone lacks at the pinned commit. */
  absentSubmodules?: readonly string[];
}

/** Something that the registry has and this build does not, with the way to get it. */
export interface Lack {
  reason: string;
  help: string;
}

/** How a build gets the libraries that `vcpkg.json` lists, which vcpkg calls ports. */
export interface Ports {
  /** Those for which something else stands in: this machine's own library, or the headers of a build for it. */
  standIns: readonly string[];
  absent: readonly string[];
  /** Why vcpkg was not used, if it could not be. */
  noVcpkg?: Lack;
  /** In a build for another platform. The code can then be compiled, but not linked. */
  headersOnly: boolean;
  /** The folder with their `include` and `lib`, unless they are where this machine's compiler looks anyway. */
  prefix?: string;
  variables: Record<string, string | undefined>;
  env: Record<string, string | undefined>;
  caveats: string[];
}

/** One build of one project. */
export interface ProjectBuild {
  project: ProjectSummary;
  /** `quick` is Rust's release profile without the optimiser. */
  profile: "release" | "debug" | "quick";
  instrument?: Instrument | undefined;
  /** `undefined` for this machine. */
  target: Target | undefined;
  /** The DuckDB release that errors are explained for. */
  release: string;
  thorough: boolean;
  rehearsal: Rehearsal | undefined;
  ports?: Ports | undefined;
  /** Stops a C++ build once CMake has configured it, and gets the commands that would compile it. */
  onConfigured?: ((commands: CompileCommand[]) => void) | undefined;
  /** For what is made on the way to the extension. */
  workDir: string;
  log: Log;
  output(text: string): void;
  cancel: AbortSignal;
}

/** A build that does without `make`, and so must know the footer. */
export interface BuildJob extends ProjectBuild {
  stamp: OpenStamp;
}

export interface Compiled {
  /** `undefined` when the code could be compiled, but not linked. */
  library: string | undefined;
  /** What the build has shown of the footer, and the Makefile did not. */
  stamp?: Partial<OpenStamp>;
  /** What sets this build apart from the registry's, in a few words each. */
  caveats: string[];
}

/** Gets the tools and headers, and gives the step that writes to the build folder. */
export type Compiler = (job: BuildJob) => () => Promise<Compiled>;

export const hasMakefile = ({ root }: ProjectSummary): boolean =>
  MAKEFILE_NAMES.some((name) => existsSync(join(root, name)));

/** One error of a compiler, a linker or CMake. */
export interface CompilerError {
  /** From the project's folder, with `/`, or absolute when it lies outside. A linker's error has none. */
  file?: string;
  line?: number;
  column?: number;
  message: string;
  cure?: string;
}

/** The tools ran, and turned the project down. */
export class BuildFailed extends UserError {
  constructor(
    message: string,
    help?: string,
    readonly errors: readonly CompilerError[] = [],
  ) {
    super(message, help);
  }
}

/** The build failed for want of something that the registry has, so the project may be sound. */
export class Inconclusive extends BuildFailed {}

/** It failed in a way that vcpkg's ports may mend, where this machine's libraries stood in for them. */
export class NeedsPorts extends Inconclusive {}

/** The quick way to build is closed for this reason, and the project's own `make` may still work. */
export class NeedsMake extends Error {}

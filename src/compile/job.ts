import { existsSync } from "node:fs";
import { join } from "node:path";
import type { OpenStamp } from "../binary/package.js";
import type { Log } from "../engines/engine.js";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import type { Target } from "./cross/targets.js";
import type { Instrument } from "./instrument.js";

/** A build of exported sources, as near to the registry's as can be. */
export interface Rehearsal {
  /** Takes the place of `build/`, so that the sources stay as they were committed. */
  buildDir: string;
  /** When this changes, CMake forgets what it has cached about the project. */
  layout: string;
}

/** How a build gets the libraries that `vcpkg.json` lists, which vcpkg calls ports. */
export interface Ports {
  /** They are this machine's, in a build for another platform. So the code can be compiled, but not linked. */
  headersOnly: boolean;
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
  ports?: Ports;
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

/** The quick way to build is closed for this reason, and the project's own `make` may still work. */
export class NeedsMake extends Error {}

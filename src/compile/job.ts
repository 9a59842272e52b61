import { existsSync } from "node:fs";
import { join } from "node:path";
import type { OpenStamp } from "../binary/package.js";
import type { Log } from "../engines/engine.js";
import { MAKEFILE_NAMES } from "../formats/make/read.js";
import type { ProjectSummary } from "../project/summary.js";
import { UserError } from "../support/errors.js";

/** One build of one project. */
export interface ProjectBuild {
  project: ProjectSummary;
  profile: "release" | "debug";
  log: Log;
}

/** A build that does without `make`, and so must know the footer. */
export interface BuildJob extends ProjectBuild {
  stamp: OpenStamp;
}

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

/** The quick way to build is closed for this reason, and the project's own `make` may still work. */
export class NeedsMake extends Error {}

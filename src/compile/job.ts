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

/** The tools ran, and turned the project down. */
export class BuildFailed extends UserError {}

/** The quick way to build is closed for this reason, and the project's own `make` may still work. */
export class NeedsMake extends Error {}

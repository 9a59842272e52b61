import type { Rehearsal } from "../compile/job.js";
import type { Log } from "../engines/engine.js";
import type { ProjectSummary } from "../project/summary.js";

/** What every attempt of one run shares. */
export interface Stage {
  /** The project in the export. */
  project: ProjectSummary;
  rehearsal: Rehearsal;
  /** The root of the export, and of the author's working tree. */
  exportDir: string;
  workTree: string;
  /** A C++ project has `duckdb` as a submodule, for which the headers of each release stand in. */
  linksDuckdb: boolean;
  /** From the project's folder. */
  testFiles: readonly string[];
  timeoutSeconds: number;
  log: Log;
  cancel: AbortSignal;
}

import type { Preset } from "../fields/problem.js";

export interface ValidateOptions {
  /** `registry` keeps errors for what stops a build or a load. The default is `recommended`. */
  preset?: Preset;
  /** The DuckDB release to judge for. The default is the config's `duckdb`, or else the registry's newest. */
  duckdb?: string;
  /** The descriptor of the project, when it is not in a usual place. */
  descriptor?: string;
  /** Checks this revision in place of the working tree. */
  ref?: string;
  /** Checks git's index in place of the working tree. */
  staged?: boolean;
  /** Gives only the findings that this revision did not have. `summary.older` counts the others. */
  since?: string;
  /** A registry checkout that tells which names are taken. */
  registry?: string;
  /** Also asks GitHub, through git, about the repository, its revisions and the name. */
  online?: boolean;
  /** A config file to use in place of the nearest `.duckext.yml`. */
  config?: string;
  /** The paths are changed files of the repository in the current folder: checks the extensions that they belong to. */
  changed?: boolean;
}

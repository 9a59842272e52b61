import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { cacheDir } from "../support/cache-dir.js";
import { UserError } from "../support/errors.js";
import { host, MACHINE } from "../support/host.js";
import { ensureCached } from "./cache.js";
import type { Log } from "./engine.js";
import { pipFailure, pipInstall } from "./pip.js";
import { findPython } from "./python.js";

const PROGRAM = join("duckdb_cli", host.program("duckdb"));
/** With no network pip finds no version at all, which says nothing of the next time. */
const NOT_OFFERED = /from versions: \d/;

/**
 * The path of DuckDB's own shell, from pip's `duckdb-cli`. `version` is a release, or a line such as `2.0` for its
 * newest. It throws a `UserError` if there is none. That pip has no such version is cached too, as an empty folder.
 */
export function ensureRealShell(version: string, log: Log): string {
  const install = (staging: string): void => {
    const python = findPython();
    if (!python) throw new UserError("there is no Python with pip to install DuckDB's own shell");
    log(`Installing the shell of DuckDB ${version} with pip (first use only)`);
    const result = pipInstall(python, staging, ["--no-deps", `duckdb-cli==${version}.*`]);
    if (result.ok || NOT_OFFERED.test(result.stderr)) return;
    throw new UserError(`pip could not install DuckDB's own shell (${pipFailure(result)})`);
  };
  const dir = resolve(cacheDir(), "shells", `${version}-${MACHINE}`);
  const program = join(ensureCached({ dir, title: "DuckDB's shell", install }, log), PROGRAM);
  if (existsSync(program)) return program;
  throw new UserError(`pip does not offer the shell of DuckDB ${version}`);
}

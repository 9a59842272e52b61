import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { pythonMinorFor } from "../ecosystem/python.js";
import { compareReleases, RELEASE_LINES } from "../ecosystem/releases.js";
import { RELEASE_HELP } from "../fields/release.js";
import { UserError } from "../support/errors.js";
import type { Host } from "../support/host.js";
import { pipFailure, pipInstall } from "./pip.js";
import { NeedsPython, type Python, searchPython } from "./python.js";

/** It throws `NeedsPython` if there is none. */
export function pythonFor(release: string, hasNpm = true): Python {
  const minor = pythonMinorFor(release);
  const found = searchPython(minor);
  if (found.python) return found.python;
  if (!hasNpm) throw new NeedsPython(release, minor, `${found.lack} npm, which has some releases, is not on the PATH.`);
  const older = RELEASE_LINES.find(({ duckdb }) => compareReleases(duckdb, release) < 0)?.duckdb;
  throw new NeedsPython(
    release,
    minor,
    found.lack,
    older && `Or test on an older release from npm, with \`--duckdb ${older}\`.`,
  );
}

/** The path of DuckDB's native module within a folder that pip installed into. */
export const findPythonModule = (dir: string, { pythonModule }: Host): string | undefined =>
  readdirSync(dir, { recursive: true, encoding: "utf8" }).find((path) => pythonModule.test(basename(path)));

export function installFromPython(release: string, python: Python, dir: string): void {
  // Older clients need pytz to hand over a TIMESTAMPTZ.
  const result = pipInstall(python, dir, [`duckdb==${release.slice(1)}`, "pytz"]);
  if (result.ok) return;
  throw new UserError(
    `DuckDB ${release} is not to be had from npm, and pip could not install it: ${pipFailure(result)}`,
    `Check that the release exists for Python ${python.version} (${python.command}). ${RELEASE_HELP}`,
  );
}

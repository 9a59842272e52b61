import { readdirSync } from "node:fs";
import { RELEASE_HELP } from "../fields/release.js";
import { UserError } from "../support/errors.js";
import { findPython, pipFailure, pipInstall } from "./pip.js";

/** Gives the module's path within `dir`, and the Python that it was installed for. */
export function installFromPython(version: string, dir: string): { library: string; interpreter: string } {
  const python = findPython();
  if (!python) {
    throw new UserError(
      `DuckDB ${version} is not to be had from npm, and there is no Python with pip to install it with.`,
      "Install Python 3 and pip, name one in DUCKEXT_PYTHON, or choose another release with --duckdb.",
    );
  }
  // Older clients need pytz to hand over a TIMESTAMPTZ.
  const result = pipInstall(python, dir, [`duckdb==${version}`, "pytz"]);
  if (!result.ok) {
    throw new UserError(
      `DuckDB ${version} is not to be had from npm, and pip could not install it: ${pipFailure(result)}`,
      `Check the network, and that the release supports ${python.interpreter}. ${RELEASE_HELP}`,
    );
  }
  const library = readdirSync(dir, { recursive: true, encoding: "utf8" }).find((path) =>
    /duckdb\.[^\\/]*\.(so|pyd)$/.test(path),
  );
  if (!library) throw new UserError(`Python's duckdb ${version} holds no native module.`, "Choose another release.");
  return { library, interpreter: python.interpreter };
}

import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readLibrary } from "../../binary/library.js";
import { CacheUnwritable } from "../../engines/cache.js";
import type { Engine } from "../../engines/engine.js";
import { ensureEngine } from "../../engines/ensure.js";
import { NeedsPython } from "../../engines/python.js";
import { IndexUnreachable } from "../../engines/unreachable.js";
import { writeAtomically } from "../../support/atomic-write.js";
import { UserError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { type BuildJob, NeedsMake } from "../job.js";

/** The path of the prebuilt DuckDB that an extension for this machine is linked to, or will be loaded by. */
export function prebuiltLibrary({ stamp, log }: BuildJob): string {
  const release = stamp.duckdbVersion;
  let engine: Engine;
  try {
    engine = ensureEngine(release, log);
  } catch (error) {
    // These are quicker to mend than DuckDB is to build.
    const isMendable = [CacheUnwritable, NeedsPython, IndexUnreachable].some((kind) => error instanceof kind);
    if (!(error instanceof UserError) || isMendable) throw error;
    throw new NeedsMake(`there is no prebuilt library: ${error.message.replace(/\.$/, "")}`);
  }
  if (host.bindsAtLoad || engine.source === "npm") return engine.library;
  throw new NeedsMake(`DuckDB ${release} is prebuilt for Windows only as a Python module, which lacks C++ symbols`);
}

/** Lists what a DLL exports in a `.def` file in `dir`, from which an import library is made. Gives its path. */
export function writeExportList(dll: string, dir: string): string {
  const path = join(dir, "duckdb.def");
  if (existsSync(path)) return path;
  const library = readLibrary(readFileSync(dll));
  const names = (library.kind === "shared" && library.exports) || [];
  mkdirSync(dir, { recursive: true });
  writeAtomically(path, [`LIBRARY ${basename(dll)}`, "EXPORTS", ...names, ""].join("\n"));
  return path;
}

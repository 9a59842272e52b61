import { accessSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseRelease } from "../ecosystem/releases.js";
import { cacheDir } from "../support/cache-dir.js";
import { UserError } from "../support/errors.js";
import { host, MACHINE } from "../support/host.js";
import { run } from "../support/process.js";
import { quote } from "../support/text.js";
import { type CacheEntry, ensureCached, isCached } from "./cache.js";
import type { Engine, Log } from "./engine.js";
import { findNpmLibrary, installFromNpm, NODE_API } from "./install-npm.js";
import { findPythonModule, installFromPython, pythonFor } from "./install-python.js";

const MANIFEST = "engine.json";
const FIRST_QUERY_LIMIT_MS = 120_000;

interface Manifest {
  /** Relative to the engine's folder, which is renamed after the install. */
  library: string;
  libraryBytes: number;
  /** Only for an engine from Python. */
  interpreter?: string;
}

function readEngine(release: string, dir: string): Engine | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(dir, MANIFEST), "utf8")) as Manifest;
    const library = join(dir, manifest.library);
    const interpreter = manifest.interpreter ?? process.execPath;
    if (statSync(library).size !== manifest.libraryBytes) return undefined;
    // `existsSync` denies the kind of link that a Python from the Microsoft Store is.
    accessSync(interpreter);
    return { release, source: manifest.interpreter ? "python" : "npm", dir, library, interpreter };
  } catch {
    return undefined;
  }
}

function install(release: string, dir: string, log: Log): void {
  const keep = (library: string, interpreter?: string): void => {
    const manifest: Manifest = { library, interpreter, libraryBytes: statSync(join(dir, library)).size };
    writeFileSync(join(dir, MANIFEST), JSON.stringify(manifest));
  };
  log(`Installing DuckDB ${release} (first use only)`);
  const outcome = installFromNpm(release, dir);
  const library = outcome === "installed" && findNpmLibrary(dir, host);
  if (library) return void keep(library);

  const whyNotNpm = outcome === "no npm" ? "npm is not on the PATH" : "npm does not offer this release";
  const python = pythonFor(release, outcome !== "no npm");
  log(`Using the duckdb package for Python ${python.version}, as ${whyNotNpm}`);
  rmSync(join(dir, "node_modules"), { recursive: true, force: true });
  installFromPython(release, python, dir);
  const module = findPythonModule(dir, host);
  if (!module) throw new UserError(`Python's duckdb ${release} holds no native module.`, "Choose another release.");
  keep(module, python.interpreter);
}

function answersAQuery(engine: Engine | undefined): boolean {
  if (!engine) return false;
  const { source, interpreter, dir } = engine;
  const script =
    source === "python"
      ? ["-I", "-S", "-B", "-c", "import sys; sys.path.insert(0, '.'); import duckdb; duckdb.execute('SELECT 1')"]
      : [
          "-e",
          `require("${NODE_API}").DuckDBInstance.create().then(async (db) => (await db.connect()).run("SELECT 1"))`,
        ];
  return run(interpreter, script, { cwd: dir, timeoutMs: FIRST_QUERY_LIMIT_MS }).ok;
}

function entryOf(release: string, log: Log = () => {}): CacheEntry {
  return {
    dir: join(enginesDir(), `${release}-${MACHINE}`),
    title: `DuckDB ${release}`,
    install: (staging) => install(release, staging, log),
    usable: (dir) => readEngine(release, dir) !== undefined,
    works: (dir) => answersAQuery(readEngine(release, dir)),
  };
}

export const enginesDir = (): string => resolve(cacheDir(), "engines");

/** A DuckDB release, if the cache holds it whole. */
export function findEngine(release: string): Engine | undefined {
  const entry = entryOf(release);
  return isCached(entry) ? readEngine(release, entry.dir) : undefined;
}

/** Runs a release that the cache holds, to see whether it works. It installs and writes nothing. */
export function engineState(release: string): "absent" | "broken" | "working" {
  const { dir } = entryOf(release);
  return !existsSync(dir) ? "absent" : answersAQuery(readEngine(release, dir)) ? "working" : "broken";
}

/** Tells where a DuckDB release is, installing it into the cache first if need be. `log` gets lines of progress. */
export function ensureEngine(wanted: string, log: Log = () => {}): Engine {
  const release = parseRelease(wanted);
  if (!release) throw new UserError(`${quote(wanted)} is not a DuckDB release.`, "Write one as in v1.5.6.");
  const dir = ensureCached(entryOf(release, log), log);
  const engine = readEngine(release, dir);
  if (!engine) throw new UserError(`DuckDB ${release} vanished from ${dir} as it was installed.`, "Try again.");
  return engine;
}

import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseRelease } from "../ecosystem/releases.js";
import { cacheDir } from "../support/cache-dir.js";
import { UserError } from "../support/errors.js";
import { run } from "../support/process.js";
import { quote } from "../support/text.js";
import { type CacheEntry, ensureCached, isCached } from "./cache.js";
import type { Engine, Log } from "./engine.js";
import { installFromNpm, NODE_API } from "./install-npm.js";
import { installFromPython } from "./install-python.js";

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
    if (statSync(library).size !== manifest.libraryBytes || !existsSync(interpreter)) return undefined;
    return { release, source: manifest.interpreter ? "python" : "npm", dir, library, interpreter };
  } catch {
    return undefined;
  }
}

function install(release: string, dir: string, log: Log): void {
  const version = release.slice(1);
  log(`Installing DuckDB ${release} from ${NODE_API} (first use only)`);
  let found: Omit<Manifest, "libraryBytes">;
  const library = installFromNpm(version, dir);
  if (library) found = { library };
  else {
    log(`npm does not offer DuckDB ${release}; installing Python's duckdb`);
    rmSync(join(dir, "node_modules"), { recursive: true, force: true });
    found = installFromPython(version, dir);
  }
  const manifest: Manifest = { ...found, libraryBytes: statSync(join(dir, found.library)).size };
  writeFileSync(join(dir, MANIFEST), JSON.stringify(manifest));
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
    dir: join(enginesDir(), `${release}-${process.platform}-${process.arch}`),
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

/** Tells where a DuckDB release is, installing it into the cache first if need be. `log` gets lines of progress. */
export function ensureEngine(wanted: string, log: Log = () => {}): Engine {
  const release = parseRelease(wanted);
  if (!release) throw new UserError(`${quote(wanted)} is not a DuckDB release.`, "Write one as in v1.5.6.");
  const dir = ensureCached(entryOf(release, log), log);
  const engine = readEngine(release, dir);
  if (!engine) throw new UserError(`DuckDB ${release} vanished from ${dir} as it was installed.`, "Try again.");
  return engine;
}

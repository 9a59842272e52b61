import { existsSync } from "node:fs";
import { join } from "node:path";
import { lineOf } from "../ecosystem/releases.js";
import { WASM_RELEASES, type WasmRelease } from "../ecosystem/wasm-releases.js";
import { UserError } from "../support/errors.js";
import { type CacheEntry, ensureCached, isCached } from "./cache.js";
import type { Engine, Log } from "./engine.js";
import { enginesDir } from "./ensure.js";
import { npmInstall } from "./install-npm.js";

const PACKAGE = "@duckdb/duckdb-wasm";
const LIBRARY = join("node_modules", PACKAGE, "dist", "duckdb-eh.wasm");

/** The DuckDB-Wasm of a release's line, or the newest. */
export function wasmReleaseFor(wanted: string | undefined): WasmRelease {
  const found = WASM_RELEASES.find(({ duckdb }) => wanted === undefined || lineOf(duckdb) === lineOf(wanted));
  if (found) return found;
  const held = WASM_RELEASES.map(({ duckdb }) => duckdb).join(" or ");
  throw new UserError(`No DuckDB-Wasm holds DuckDB ${wanted}.`, `Leave out --duckdb, or choose ${held}.`);
}

function entryOf(wanted: string | undefined, log: Log = () => {}): CacheEntry & { engine: Engine } {
  const { duckdb: release, version } = wasmReleaseFor(wanted);
  const dir = join(enginesDir(), `${release}-wasm`);
  return {
    dir,
    title: `DuckDB-Wasm ${version}`,
    engine: { release, source: "wasm", dir, library: join(dir, LIBRARY), interpreter: process.execPath },
    usable: (folder) => existsSync(join(folder, LIBRARY)),
    install(staging) {
      log(`Installing DuckDB-Wasm ${version}, about 150 MB (first use only)`);
      npmInstall(staging, PACKAGE, version);
    },
  };
}

/** As `findEngine`. */
export function findWasmEngine(wanted: string): Engine | undefined {
  const entry = entryOf(wanted);
  return isCached(entry) ? entry.engine : undefined;
}

/** As `ensureEngine`. The engine's `release` is the one that it really holds, which may be an earlier patch. */
export function ensureWasmEngine(wanted: string | undefined, log: Log = () => {}): Engine {
  const entry = entryOf(wanted, log);
  ensureCached(entry, log);
  return entry.engine;
}

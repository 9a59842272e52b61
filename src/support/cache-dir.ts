import { join } from "node:path";
import { host } from "./host.js";

/** The user's cache folder for this tool. `undefined` for a user with no home. */
export function findCacheDir(): string | undefined {
  const { DUCKEXT_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (DUCKEXT_CACHE_DIR) return DUCKEXT_CACHE_DIR;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "duckext");
  return host.cacheHome(process.env) || undefined;
}

/** As `findCacheDir`, falling back to a folder of the current project. */
export function cacheDir(): string {
  return findCacheDir() || join(process.cwd(), "build", "duckext-cache");
}

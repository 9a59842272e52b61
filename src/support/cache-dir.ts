import { join } from "node:path";

/** The user's cache folder for this tool, which is always safe to delete. `undefined` for a user with no home. */
export function findCacheDir(): string | undefined {
  const { DUCKEXT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (DUCKEXT_CACHE_DIR) return DUCKEXT_CACHE_DIR;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "duckext");
  if (process.platform === "win32") return LOCALAPPDATA && join(LOCALAPPDATA, "duckext", "Cache");
  if (!HOME) return undefined;
  return process.platform === "darwin" ? join(HOME, "Library", "Caches", "duckext") : join(HOME, ".cache", "duckext");
}

/** As `findCacheDir`, falling back to a folder of the current project. */
export function cacheDir(): string {
  return findCacheDir() || join(process.cwd(), "build", "duckext-cache");
}

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fillCacheEntry } from "../../src/engines/cache.js";
import { tempDir } from "./files.js";
import { mustRun } from "./run.js";
import { TOOLS, venvTool } from "./tools.js";

/** DuckDB's source tree for a release, out of Python's source package. Needs `python` and `tar`. */
export function duckdbSources(release) {
  const version = release.replace(/^v/, "");
  const dir = join(TOOLS, `duckdb-sources-${version}`);
  const unpack = (staging) => {
    const downloads = tempDir();
    const flags = ["--quiet", "--no-deps", "--no-binary", "duckdb", "--dest", downloads];
    mustRun(venvTool("python"), ["-m", "pip", "download", ...flags, `duckdb==${version}`]);
    mustRun("tar", ["-xzf", join(downloads, readdirSync(downloads)[0]), "--strip-components=1", "-C", staging]);
  };
  if (!existsSync(dir)) fillCacheEntry(dir, unpack, () => existsSync(dir));
  // Older packages use the second folder.
  return [join(dir, "external", "duckdb"), join(dir, "duckdb_build")].find(existsSync);
}

export const duckdbHeaders = (release) => join(duckdbSources(release), "src", "include");

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The folder that holds `bin/`, `dist/` and `templates/`, whether this code runs from the source or a bundle. */
export function packageRoot(): string {
  let dir = import.meta.dirname;
  while (!existsSync(join(dir, "bin", "duckext.js")) && dirname(dir) !== dir) dir = dirname(dir);
  return dir;
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")) as { version: string }).version;
}

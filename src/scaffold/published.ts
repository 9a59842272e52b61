import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot, packageVersion } from "../support/package-info.js";

/** Only the release workflow sets this key. */
export function isPublished(): boolean {
  const manifest = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")) as { published?: unknown };
  return manifest.published === true;
}

/** How a project's CI runs duckext. `npx` runs whatever package has the name, so only a published one may say. */
export const validateCommand = (): string | undefined =>
  isPublished() ? `npx --yes duckext@${packageVersion()} validate --format github` : undefined;

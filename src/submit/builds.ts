import { builtPlatforms } from "../ecosystem/platforms.js";
import { RELEASE_LINES, type ReleaseLine } from "../ecosystem/releases.js";
import { effectiveItems } from "../fields/list.js";
import type { Descriptor } from "../project/descriptor.js";

/** What a pull request makes the registry do for one DuckDB release. */
export type Build = { line: ReleaseLine } & (
  | { state: "built"; revision: string; platforms: string[] }
  | { state: "unchanged" | "unpinned" }
);

export type RealBuild = Extract<Build, { state: "built" }>;

export const isBuilt = (build: Build): build is RealBuild => build.state === "built" && build.platforms.length > 0;

/** A line is built only if its own key is there, and differs from the one in `listed`, the registry's copy. */
export function buildsOf(descriptor: Descriptor, listed: Descriptor | undefined): Build[] {
  const list = (key: string): string[] => effectiveItems(descriptor.text("extension", key) ?? "");
  return RELEASE_LINES.map((line): Build => {
    const revision = descriptor.text("repo", line.refKey);
    if (!revision) return { line, state: "unpinned" };
    if (revision === listed?.text("repo", line.refKey)) return { line, state: "unchanged" };
    const platforms = builtPlatforms(line.duckdb, list("excluded_platforms"), list("opt_in_platforms"));
    return { line, state: "built", revision, platforms };
  });
}

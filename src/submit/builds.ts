import { builtPlatforms } from "../ecosystem/platforms.js";
import { NEWEST_LINE, RELEASE_LINES, type ReleaseLine } from "../ecosystem/releases.js";
import { effectiveItems } from "../fields/list.js";
import type { Descriptor } from "../project/descriptor.js";

export interface Build {
  line: ReleaseLine;
  /** The line's own key, or `ref` if the descriptor lacks that. */
  key: string;
  revision: string;
  platforms: string[];
}

/** What the registry builds from a descriptor, for each DuckDB release. */
export function buildsOf(descriptor: Descriptor): Build[] {
  const list = (key: string): string[] => effectiveItems(descriptor.text("extension", key) ?? "");
  return RELEASE_LINES.map((line) => {
    const key = descriptor.entry("repo", line.refKey) ? line.refKey : NEWEST_LINE.refKey;
    const platforms = builtPlatforms(line.duckdb, list("excluded_platforms"), list("opt_in_platforms"));
    return { line, key, revision: descriptor.text("repo", key) ?? "", platforms };
  });
}

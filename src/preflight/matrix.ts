import { hostPlatform } from "../binary/platform.js";
import { builtPlatforms, PLATFORMS } from "../ecosystem/platforms.js";
import { NEWEST_LINE, RELEASE_LINES } from "../ecosystem/releases.js";
import { effectiveItems, meantItems } from "../fields/list.js";
import type { Descriptor } from "../project/descriptor.js";

export interface Choice {
  /** In place of the descriptor's. */
  platforms?: readonly string[];
  releases?: readonly string[];
}

/** The lines whose key the descriptor has. The newest always counts, as `ref` is required. */
export const pinnedLines = (descriptor: Descriptor | undefined) =>
  RELEASE_LINES.filter((line) => line === NEWEST_LINE || descriptor?.entry("repo", line.refKey));

/** Each platform to rehearse, this machine's first, with its releases. */
export function matrixOf(descriptor: Descriptor | undefined, choice: Choice): Map<string, string[]> {
  const list = (key: string): string[] => effectiveItems(descriptor?.text("extension", key) ?? "");
  const releases = choice.releases ?? pinnedLines(descriptor).map(({ duckdb }) => duckdb);
  const host = hostPlatform();
  const isWanted = (platform: string, release: string): boolean => {
    if (choice.platforms?.includes(platform)) return true;
    // This machine's own build runs the tests, so it is left out only when the project says that it cannot work.
    if (platform === host) return !list("excluded_platforms").includes(host);
    const built = builtPlatforms(release, list("excluded_platforms"), list("opt_in_platforms"));
    return !choice.platforms && built.includes(platform);
  };
  const rows = [...new Set([host, ...PLATFORMS])].map(
    (platform) => [platform, releases.filter((release) => isWanted(platform, release))] as const,
  );
  return new Map(rows.filter(([, wanted]) => wanted.length > 0));
}

export function exclusionLine(descriptor: Descriptor | undefined, platforms: readonly string[]): string {
  const present = meantItems(descriptor?.text("extension", "excluded_platforms") ?? "");
  return `excluded_platforms: ${JSON.stringify([...new Set([...present, ...platforms])].join(";"))}`;
}

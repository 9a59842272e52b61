import { compareReleases, parseRelease, RELEASE_LINES } from "../../ecosystem/releases.js";

/** The release that a tag names. A line's branch, such as `v1.5-variegata`, counts as its first release. */
export function releaseOfPin(pin: string | undefined): string | undefined {
  return pin === undefined ? undefined : parseRelease(pin.replace(/^(v\d+\.\d+)-[a-z]+$/, "$1.0"));
}

export const seriesOf = (release: string): string => release.replace(/\.\d+$/, "");

/** The release of the series before, which the registry also builds for. */
export const previousRelease = (release: string): string | undefined =>
  RELEASE_LINES.find(({ duckdb }) => seriesOf(duckdb) !== seriesOf(release) && compareReleases(duckdb, release) < 0)
    ?.duckdb;

/** A branch follows its line, so it is behind only when that line is. */
export function isBehind(pin: string, release: string): boolean {
  const pinned = releaseOfPin(pin);
  if (!pinned || (!parseRelease(pin) && seriesOf(pinned) === seriesOf(release))) return false;
  return compareReleases(pinned, release) < 0;
}

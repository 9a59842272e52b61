import { onceEach } from "../support/once.js";

/** A DuckDB release that the registry builds extensions for. */
export interface ReleaseLine {
  /** The key under `repo:` that pins the revision built for this line. Without it, nothing is built. */
  refKey: string;
  duckdb: string;
  ciToolsBranch: string;
}

export const NEWEST_LINE: ReleaseLine = { refKey: "ref", duckdb: "v2.0.0", ciToolsBranch: "v2.0-cyanoptera" };

/** Newest first. */
export const RELEASE_LINES: readonly ReleaseLine[] = [
  NEWEST_LINE,
  { refKey: "variegata", duckdb: "v1.5.6", ciToolsBranch: "v1.5-variegata" },
  { refKey: "andium", duckdb: "v1.4.5", ciToolsBranch: "v1.4-andium" },
];

/** The newest release that DuckDB has published, which pip installs. The registry may not have moved to it yet. */
export const LATEST_PUBLISHED = "v2.0.1";

/** The stable C API that every line has. */
export const PORTABLE_C_API = "v1.2.0";

/** Each version of the stable C API, newest first, with the first DuckDB release that has it. */
export const STABLE_C_APIS: readonly { api: string; since: string }[] = [
  { api: "v1.5.6", since: "v1.5.6" },
  { api: PORTABLE_C_API, since: "v1.2.0" },
];

/** From this release on, DuckDB looks up `<name>_init_c_api_v2` in a `C_STRUCT_UNSTABLE` binary. */
export const C_API_V2_SINCE = "v2.0.0";

/** From this release on, DuckDB no longer calls the C++ entry point `<name>_init`. */
export const LEGACY_ENTRY_REMOVED_IN = "v1.4.0";

/** From this release on, an extension is linked into DuckDB's own programs only when its config asks for that. */
export const EXPLICIT_LINKING_SINCE = "v2.0.0";

/** `1.5.6` and `v1.5.6` both give `v1.5.6`; anything that is not a release number gives `undefined`. */
export function parseRelease(text: string): string | undefined {
  const match = /^v?(\d{1,4})\.(\d{1,4})\.(\d{1,4})$/.exec(text);
  return match ? `v${match.slice(1).map(Number).join(".")}` : undefined;
}

export function releaseParts(release: string): [major: number, minor: number, patch: number] {
  const [major = 0, minor = 0, patch = 0] = release.replace(/^v/, "").split(".").map(Number);
  return [major, minor, patch];
}

/** The same few releases are compared for each platform of each descriptor. */
const knownParts = onceEach(releaseParts);

/** Negative when `a` is the older one. */
export function compareReleases(a: string, b: string): number {
  const left = knownParts(a);
  const right = knownParts(b);
  return left[0] - right[0] || left[1] - right[1] || left[2] - right[2];
}

export function newestStableCApi(release: string): string | undefined {
  return STABLE_C_APIS.find(({ since }) => compareReleases(release, since) >= 0)?.api;
}

/** The line that has this release's major and minor number. */
export function lineOf(release: string): ReleaseLine | undefined {
  const series = (text: string): string => releaseParts(text).slice(0, 2).join(".");
  return RELEASE_LINES.find((line) => series(line.duckdb) === series(release));
}

/** It is a later patch of a release that the registry builds, which the registry is likely to move to. */
export function isLaterPatch(release: string): boolean {
  const line = lineOf(release);
  return line !== undefined && compareReleases(release, line.duckdb) > 0;
}

/** The DuckDB release behind a version of the `duckdb` or `libduckdb-sys` crate: `1.10505.0` is `v1.5.5`. */
export function releaseOfCrate(crateVersion: string): string {
  const [major, minor, patch] = releaseParts(crateVersion.replace(/[-+].*/, ""));
  if (minor < 10000) return `v${major}.${minor}.${patch}`;
  return `v${Math.floor(minor / 10000)}.${Math.floor(minor / 100) % 100}.${minor % 100}`;
}

/** The first version of the `duckdb` and `libduckdb-sys` crates for a DuckDB release. */
export function crateOfRelease(release: string): string {
  const [major, minor, patch] = releaseParts(release);
  return compareReleases(release, "v1.5.0") < 0
    ? `${major}.${minor}.${patch}`
    : `1.${major * 10000 + minor * 100 + patch}.0`;
}

/** The releases at which the unstable part of the C API's function table was reordered. */
const UNSTABLE_LAYOUTS_SINCE = ["v1.5.2", "v1.5.0", "v1.4.0", "v1.3.0"];

/** Bindings made for one of two such releases call the right functions in the other. */
export function shareUnstableLayout(a: string, b: string): boolean {
  const layoutOf = (release: string) => UNSTABLE_LAYOUTS_SINCE.find((since) => compareReleases(release, since) >= 0);
  return layoutOf(a) === layoutOf(b);
}

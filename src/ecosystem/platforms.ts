import { compareReleases } from "./releases.js";

export const WASM_PLATFORMS: readonly string[] = ["wasm_mvp", "wasm_eh", "wasm_threads"];

/** Every platform that the registry can build today. */
export const PLATFORMS: readonly string[] = [
  "linux_amd64",
  "linux_arm64",
  "linux_amd64_musl",
  "linux_arm64_musl",
  "osx_amd64",
  "osx_arm64",
  "windows_amd64",
  "windows_amd64_mingw",
  "windows_arm64",
  ...WASM_PLATFORMS,
];

/** Built only when `opt_in_platforms` names them, from the given release on. */
const OPT_IN_SINCE: ReadonlyMap<string, string> = new Map([
  ["linux_amd64_musl", "v0.0.0"],
  ["linux_arm64_musl", "v0.0.0"],
  ["windows_arm64", "v0.0.0"],
  ["osx_amd64", "v2.0.0"],
]);

export const RETIRED_PLATFORMS: readonly string[] = ["linux_amd64_gcc4", "windows_amd64_rtools"];

/** Words that authors write for several platforms at once. The registry knows none of them. */
export const PLATFORM_GROUPS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({ linux: "linux", osx: "osx", macos: "osx", windows: "windows", wasm: "wasm", musl: "musl" }).map(
    ([group, part]) => [group, PLATFORMS.filter((platform) => platform.split("_").includes(part))],
  ),
);

export function isOptIn(platform: string, release: string): boolean {
  const since = OPT_IN_SINCE.get(platform);
  return since !== undefined && compareReleases(release, since) >= 0;
}

export function builtPlatforms(
  release: string,
  excluded: readonly string[],
  optedIn: readonly string[] = [],
): string[] {
  return PLATFORMS.filter(
    (platform) => !excluded.includes(platform) && (!isOptIn(platform, release) || optedIn.includes(platform)),
  );
}

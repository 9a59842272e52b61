import { builtPlatforms, isOptIn, PLATFORM_GROUPS, PLATFORMS, RETIRED_PLATFORMS } from "../ecosystem/platforms.js";
import { NEWEST_LINE, RELEASE_LINES } from "../ecosystem/releases.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { effectiveItems, listProblems, meantItems } from "./list.js";
import { type CheckResult, checked, type Problem, problem } from "./problem.js";

export interface PlatformOptions {
  /** Platforms that are newer than the bundled table. */
  extraPlatforms?: readonly string[];
  /** The DuckDB release that is built for. The default is the registry's newest. */
  duckdb?: string;
}

const inDuckdbWords = (name: string): string =>
  name
    .toLowerCase()
    .replaceAll("-", "_")
    .replace(/x86_64|x64/, "amd64")
    .replace("aarch64", "arm64")
    .replace(/^(?:macos|darwin|mac)_/, "osx_")
    .replace(/^win_/, "windows_");

export function validatePlatform(name: string, { extraPlatforms = [] }: PlatformOptions = {}): CheckResult {
  if (PLATFORMS.includes(name) || extraPlatforms.includes(name)) return checked();
  const part = { part: name };
  if (RETIRED_PLATFORMS.includes(name)) {
    return checked(problem("platform/retired", `${quote(name)} is no longer built.`, "You can remove it.", part));
  }
  const members = PLATFORM_GROUPS.get(name);
  if (members) {
    const message = `${quote(name)} matches no platform: the registry knows no group names.`;
    return checked(problem("platform/group", message, `Write ${quote(members.join(";"))}.`, part));
  }
  const meant = closest(inDuckdbWords(name), PLATFORMS);
  const help = meant ? `Did you mean ${quote(meant)}?` : `Remove it, or choose from ${PLATFORMS.join(", ")}.`;
  return checked(
    problem("platform/unknown", `${quote(name)} is not a platform, so the registry ignores it.`, help, part),
  );
}

function withGroupsWrittenOut(items: readonly string[]): string {
  const written = new Set(items);
  const unwritten = (member: string): boolean => !written.has(member) && Boolean(written.add(member));
  return items.flatMap((item) => PLATFORM_GROUPS.get(item)?.filter(unwritten) ?? item).join(";");
}

function platformListProblems(list: string, options: PlatformOptions): Problem[] {
  const items = meantItems(list);
  const ofItems = [...new Set(items)].flatMap((item) => validatePlatform(item, options).problems);
  return [
    ...listProblems("platform", list, "matches no platform in the DuckDB 1.x builds"),
    ...ofItems.map((found) =>
      found.rule === "platform/group" ? { ...found, replacement: withGroupsWrittenOut(items) } : found,
    ),
  ];
}

const asList = (value: string | readonly string[]): string => (typeof value === "string" ? value : value.join(";"));

/** Checks `excluded_platforms`, given as the descriptor's string or as its items. */
export function validateExcludedPlatforms(
  value: string | readonly string[],
  options: PlatformOptions & { optIn?: string } = {},
): CheckResult {
  const { duckdb = NEWEST_LINE.duckdb, extraPlatforms = [] } = options;
  const list = asList(value);
  const excluded = effectiveItems(list);
  const optedIn = effectiveItems(options.optIn ?? "");
  const problems = platformListProblems(list, options);
  for (const platform of new Set(excluded)) {
    if (optedIn.includes(platform) || !RELEASE_LINES.every((line) => isOptIn(platform, line.duckdb))) continue;
    const message = `${quote(platform)} is built only on request, so excluding it changes nothing.`;
    problems.push(problem("platform/opt-in", message, "You can remove it.", { part: platform }));
  }
  if (
    builtPlatforms(duckdb, excluded, optedIn).length === 0 &&
    extraPlatforms.every((extra) => excluded.includes(extra))
  ) {
    const message = `Every platform that is built for DuckDB ${duckdb} is excluded, so nobody could install the extension.`;
    problems.push(problem("platform/all-excluded", message, "Leave at least one, such as `linux_amd64`."));
  }
  return checked(...problems);
}

export function validateOptInPlatforms(
  list: string,
  options: PlatformOptions & { excluded?: string } = {},
): CheckResult {
  const excluded = effectiveItems(options.excluded ?? "");
  const problems = platformListProblems(list, options).filter(({ rule }) => rule !== "platform/retired");
  for (const platform of new Set(effectiveItems(list))) {
    const part = { part: platform };
    if (RETIRED_PLATFORMS.includes(platform)) {
      problems.push(
        problem("platform/opt-in-lost", `${quote(platform)} is retired, and will not be built.`, "Remove it.", part),
      );
    } else if (excluded.includes(platform)) {
      const message = `${quote(platform)} is also excluded, and will not be built.`;
      problems.push(problem("platform/opt-in-lost", message, "Remove it from one of the two lists.", part));
    } else if (PLATFORMS.includes(platform) && !RELEASE_LINES.some((line) => isOptIn(platform, line.duckdb))) {
      problems.push(
        problem("platform/opt-in", `${quote(platform)} is built without asking.`, "You can remove it.", part),
      );
    }
  }
  return checked(...problems);
}

import semver from "semver";
import { classifyRevision } from "../fields/revision.js";
import { classifyExtensionVersion } from "../fields/version.js";
import type { Descriptor } from "../project/descriptor.js";
import { quote } from "../support/text.js";
import { type Source, short } from "./source.js";

/** Semantic versions and date stamps have an order, each among their own kind. Hashes have none. */
export function goesBackwards(before: string, after: string): boolean {
  if (semver.valid(before) && semver.valid(after)) return semver.lt(after, before);
  const isStamp = (text: string): boolean => /^20[\d.-]{6,}$/.test(text) && classifyExtensionVersion(text) === null;
  return isStamp(before) && isStamp(after) && after.replace(/\D/g, "") < before.replace(/\D/g, "");
}

/** The ways in which an update takes the registry back. */
export function regressions(listed: Descriptor, entry: Descriptor, key: string, source: Source): string[] {
  const [before = "", after = ""] = [listed, entry].map((descriptor) => descriptor.text("extension", "version"));
  const pinned = listed.text("repo", key) ?? "";
  const isOlder =
    classifyRevision(pinned) === "hash" &&
    pinned.toLowerCase() !== source.commit &&
    source.repository.run(["merge-base", "--is-ancestor", source.commit, pinned]).ok;
  return [
    goesBackwards(before, after) ? `The version goes backwards, from ${quote(before)} to ${quote(after)}.` : [],
    isOlder ? `Commit ${short(source.commit)} is older than ${short(pinned)}, which \`${key}\` pins today.` : [],
  ].flat();
}

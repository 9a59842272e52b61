import { compareReleases } from "../releases.js";
import type { Break } from "./break.js";
import { BREAKS_2_0 } from "./v2.0.js";

/** By the release that brought them. */
const CATALOGUE: Record<string, Record<string, Break>> = { "v2.0.0": BREAKS_2_0 };

/** What breaks code on its way to this release. */
export const breaksUpTo = (release: string): Break[] =>
  Object.entries(CATALOGUE).flatMap(([since, breaks]) =>
    compareReleases(release, since) < 0 ? [] : Object.values(breaks),
  );

/** The cure for one error of a compiler, with its notes and source lines, or for one of DuckDB's. */
export function cureFor(errorText: string, release: string): string | undefined {
  const text = errorText.replace(/[‘’]/g, "'");
  return breaksUpTo(release).find(({ error }) => error?.test(text))?.cure;
}

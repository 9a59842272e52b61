import { compareReleases } from "../releases.js";
import type { Break } from "./break.js";
import { breaksOf1_5 } from "./v1.5.js";
import { breaksOf2_0 } from "./v2.0/index.js";

/** By the release that brought them. Only C++ needs their patterns, so each list is made at first use. */
const CATALOGUE = { "v1.5.0": breaksOf1_5, "v2.0.0": breaksOf2_0 };

export type BreakId = keyof ReturnType<typeof breaksOf1_5> | keyof ReturnType<typeof breaksOf2_0>;

/** What breaks code on its way to this release. */
export function breaksUpTo(release: string): Map<BreakId, Break> {
  const reached = Object.entries(CATALOGUE).filter(([since]) => compareReleases(release, since) >= 0);
  return new Map(reached.flatMap(([, breaks]) => Object.entries(breaks()) as [BreakId, Break][]));
}

/** A compiler's notes on one error can run to megabytes. */
const MAX_ERROR_LENGTH = 4_000;

/** The cure for one error of a compiler, with its notes and source lines, or for one of DuckDB's. */
export function cureFor(errorText: string, release: string): string | undefined {
  const text = errorText
    .slice(0, MAX_ERROR_LENGTH)
    .replace(/[‘’]/g, "'")
    .replace(/\bduckdb::|(?:__cxx11::)?basic_(?=string)/g, "");
  return [...breaksUpTo(release).values()].find(({ error }) => error?.test(text))?.cure;
}

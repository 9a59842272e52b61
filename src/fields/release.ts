import { lineOf, NEWEST_LINE, parseRelease, RELEASE_LINES } from "../ecosystem/releases.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";

const BUILT_RELEASES = RELEASE_LINES.map(({ duckdb }) => duckdb);

/** What to tell a user who named a release that cannot be had. */
export const RELEASE_HELP = `The registry builds ${BUILT_RELEASES.join(", ")}. Write one of those, only its first two numbers as in ${NEWEST_LINE.duckdb.replace(/^v|\.\d+$/g, "")}, or latest.`;

/** The release that a user means by `1.5.6`, by its series `1.5`, or by `latest`. */
export function releaseMeant(text: string): string | undefined {
  const series = parseRelease(`${text}.0`);
  return text === "latest" ? NEWEST_LINE.duckdb : series ? lineOf(series)?.duckdb : parseRelease(text);
}

/** As `releaseMeant`, but it refuses anything else. */
export function releaseNamed(text: string, help = RELEASE_HELP): string {
  const release = releaseMeant(text);
  if (release) return release;
  const series = parseRelease(`${text}.0`);
  throw new UserError(`${quote(text)} is not a DuckDB release${series ? " that the registry builds" : ""}.`, help);
}

/** As `releaseNamed`, for a list with commas between, in which `all` stands for the registry's lines. */
export function releasesNamed(list: string): string[] {
  const help = `${RELEASE_HELP} To use each of them, write --duckdb all.`;
  const texts = list.split(",").map((text) => text.trim());
  return [...new Set(texts.flatMap((text) => (text === "all" ? BUILT_RELEASES : releaseNamed(text, help))))];
}

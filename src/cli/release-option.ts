import { NEWEST_LINE, parseRelease } from "../ecosystem/releases.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";

function toRelease(given: string | string[]): string {
  const text = [given].flat().at(-1) ?? "";
  const release = parseRelease(text);
  if (release) return release;
  throw new UserError(`${quote(text)} is not a DuckDB release.`, `Write one as in --duckdb ${NEWEST_LINE.duckdb}.`);
}

/** A flag that takes one DuckDB release, with or without the `v`. */
export const releaseOption = (describe: string) =>
  ({ type: "string", requiresArg: true, describe, coerce: toRelease }) as const;

import { releaseNamed, releasesNamed } from "../fields/release.js";

type Given = string | string[];

/** A flag that takes one DuckDB release. */
export const releaseOption = (describe: string) =>
  ({
    type: "string",
    requiresArg: true,
    describe,
    coerce: (given: Given) => releaseNamed([given].flat().at(-1) ?? ""),
  }) as const;

/** A flag that takes several releases, or `all`, and may be repeated. */
export const releasesOption = (describe: string) =>
  ({
    type: "string",
    array: true,
    requiresArg: true,
    describe,
    coerce: (given: Given) => releasesNamed([given].flat().join(",")),
  }) as const;

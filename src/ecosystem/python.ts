import { compareReleases } from "./releases.js";

/** The minor version of Python 3 that DuckDB's wheels need, from each release on. Newest first. */
const PYTHON_FLOORS = [
  { since: "v2.0.0", minor: 11 },
  { since: "v1.5.0", minor: 10 },
  { since: "v1.3.0", minor: 9 },
];

/** The other wheels that duckext installs, of DuckDB's shell and of zig, need no more than this. */
export const OLDEST_PYTHON_MINOR = 8;

export const pythonMinorFor = (release: string): number =>
  PYTHON_FLOORS.find(({ since }) => compareReleases(release, since) >= 0)?.minor ?? OLDEST_PYTHON_MINOR;

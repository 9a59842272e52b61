import { RELEASE_LINES } from "../ecosystem/releases.js";
import { UserError } from "../support/errors.js";
import { printable } from "../support/text.js";
import { readExtension } from "./extension.js";
import { BINARY_FAULTS, type BinaryFault, type BinaryProblem } from "./faults.js";
import type { Stamp } from "./footer.js";
import { acceptingReleases, entrySymbols, stampRefusal } from "./loader.js";
import { exportedEntries, findProblems } from "./problems.js";

export interface Inspection {
  schemaVersion: 1;
  path: string;
  name: string;
  size: number;
  compressed: boolean;
  format: string | null;
  machines: string[];
  footer: Stamp;
  signed: boolean;
  /** `exported` is `null` when the library's symbols cannot be read. */
  entry: { expected: string[]; exported: string[] | null };
  /** The oldest DuckDB that loads the file on its platform, or `null` when none does. */
  loadsIn: { release: string; andLater: boolean } | null;
  releases: { release: string; loads: boolean; reason: string | null }[];
  findings: (Omit<BinaryProblem, "fault"> & { rule: string; severity: (typeof BINARY_FAULTS)[BinaryFault] })[];
}

/** The faults, apart from those of the version, that stop every release. */
const OBSTACLES: Partial<Record<BinaryFault, string>> = {
  "foreign-file": "not a shared library",
  "cut-off": "the library is cut off",
  "unknown-platform": "unknown platform",
  "wrong-machine": "compiled for another platform",
  "missing-entry": "no entry point of that name",
  "unshared-memory": "its memory is not shared between threads",
  "wrong-suffix": "the file's name has the wrong ending",
};

/** Reads a built extension without loading it. It is judged for `release`, or else for each line of the registry. */
export function inspectExtension(path: string, release?: string): Inspection {
  const binary = readExtension(path);
  const problems = findProblems(binary, release);
  if (!binary.footer) {
    throw new UserError(`${printable(path)} is not a DuckDB extension. ${problems[0]?.message}`, problems[0]?.help);
  }
  const { library } = binary;
  const { signed, ...footer } = binary.footer;
  const obstacle = problems.map(({ fault }) => OBSTACLES[fault]).find(Boolean);
  return {
    schemaVersion: 1,
    path,
    name: binary.name,
    size: binary.size,
    compressed: binary.compressed,
    format: library.format ?? null,
    machines: library.kind === "shared" ? library.machines : [],
    footer,
    signed,
    entry: { expected: entrySymbols(binary.name, footer), exported: exportedEntries(binary) ?? null },
    loadsIn: obstacle ? null : (acceptingReleases(footer) ?? null),
    releases: (release ? [release] : RELEASE_LINES.map((line) => line.duckdb)).map((candidate) => {
      const reason = stampRefusal(footer, candidate) ?? obstacle ?? null;
      return { release: candidate, loads: reason === null, reason };
    }),
    findings: problems.map(({ fault, ...texts }) => ({
      rule: `binary/${fault}`,
      severity: BINARY_FAULTS[fault],
      ...texts,
    })),
  };
}

/** The findings on a file that was just built here, which would hold for the registry's build of the same code. */
export const lastingFindings = (path: string, release?: string): Inspection["findings"] =>
  inspectExtension(path, release).findings.filter(({ ofBuildMachine }) => !ofBuildMachine);

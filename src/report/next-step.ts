import { compareReleases, lineOf, RELEASE_LINES } from "../ecosystem/releases.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import type { Outcome } from "../validate/outcome.js";

/** The rules that code for an older DuckDB release raises, and that `duckext upgrade` works on. */
export const UPGRADE_RULES: readonly string[] = [
  "abi/cmake-removed",
  "abi/cpp-api-changed",
  "abi/cxx-standard",
  "abi/entry-compiled-out",
  "abi/header-removed",
  "abi/not-fallible",
  "abi/set-cardinality",
  "abi/silent-change",
  "abi/unstable-on-v2",
];

const NOT_COMPILED = "Nothing was compiled: `duckext preflight` builds and tests each platform.";

const needsUpgrade = ({ rule }: Diagnostic): boolean => UPGRADE_RULES.includes(rule);

function upgradeStep({ duckdb }: Outcome): string {
  const before = RELEASE_LINES.find((line) => line !== lineOf(duckdb) && compareReleases(line.duckdb, duckdb) < 0);
  const series = before?.duckdb.replace(/^v|\.\d+$/g, "");
  const otherwise = series ? ` (or pass \`--duckdb ${series}\` to stay on ${series})` : "";
  return `run \`duckext upgrade\`${otherwise}`;
}

/** The last line of a report, if there is anything left to do. */
export function nextStep(outcomes: readonly Outcome[], failed: boolean): string {
  const all = outcomes.flatMap(({ diagnostics }) => diagnostics);
  const weighty = all.filter(({ severity }) => severity !== "note");
  const errors = weighty.filter(({ severity }) => severity === "error");
  const byHand = (errors.length > 0 ? errors : weighty).find((each) => !each.fix && !needsUpgrade(each));
  const outdated = outcomes.find(({ diagnostics }) => diagnostics.some(needsUpgrade));
  const steps = [
    weighty.some(({ fix }) => fix) && "run `duckext validate --fix`",
    byHand && (failed || !outdated) && `correct ${byHand.rule} as its help says`,
    outdated && upgradeStep(outdated),
  ].filter(Boolean);
  const parts = [
    !failed && outcomes.some(({ hasProject }) => hasProject) && NOT_COMPILED,
    steps.length > 0 && `Next: ${steps.join(", then ")}.`,
  ];
  return parts.map((part) => (part ? `${part}\n` : "")).join("");
}

import type { Style } from "../support/style.js";
import { printable } from "../support/text.js";
import { wrap } from "../support/wrap.js";
import { type Attempt, type Row, type RowError, STATUSES, type Status } from "./platform-rows.js";

const MAX_DETAIL_LINES = 12;
const MAX_LINE_LENGTH = 600;
const PLATFORM_WIDTH = 21;
const STATUS_WIDTH = 13;
const COLORS = { failed: "red", "not checked": "yellow", compiled: "green", linked: "green", tested: "green" } as const;

export const paintStatus = (status: Status, style: Style): string => style[COLORS[status]](status);

const clip = (line: string): string =>
  printable(line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);

const placeOf = ({ file, line, column }: RowError): string => [file, line, column].filter(Boolean).join(":");

/** Gives the descriptor's line that would leave these platforms out. */
export type Exclusion = (platforms: readonly string[]) => string;

interface Trouble {
  attempt: Attempt;
  rows: Set<Row>;
  releases: Set<string>;
}

/** What several platforms say alike is said once. */
function troublesIn(rows: readonly Row[]): Trouble[] {
  const troubles = new Map<string, Trouble>();
  for (const row of rows) {
    for (const attempt of row.attempts.filter(({ status, reason }) => status === "failed" || reason)) {
      const { status, reason, help, error } = attempt;
      const key = JSON.stringify([status, reason, help, error?.line ? [error.file, error.line] : error]);
      const trouble = troubles.get(key) ?? { attempt, rows: new Set(), releases: new Set() };
      trouble.rows.add(row);
      for (const release of attempt.duckdb) trouble.releases.add(release);
      troubles.set(key, trouble);
    }
  }
  return [...troubles.values()];
}

function formatTrouble({ attempt, rows, releases }: Trouble, style: Style, width: number, exclusionOf?: Exclusion) {
  const { status, reason, error, help = error?.cure, log } = attempt;
  const platforms = [...rows].map(({ platform }) => platform);
  const prose = (text: string | undefined, lead = "  "): string[] => (text ? [wrap(clip(text), width, lead)] : []);
  const detail = error?.detail?.split(/\r?\n/).slice(0, MAX_DETAIL_LINES) ?? [];
  const exclusion = status === "failed" && [...rows].every(({ exclude }) => exclude) && exclusionOf?.(platforms);
  const heading = reason && status !== "not checked" ? style.yellow("not tested") : paintStatus(status, style);
  const versions = releases.size > 0 ? ` (DuckDB ${[...releases].join(", ")})` : "";
  return [
    wrap(clip(`${platforms.join(", ")}${versions}`), width, `${heading}: `),
    ...prose(reason),
    ...prose(error && [placeOf(error), error.message].filter(Boolean).join(": ")),
    ...detail.map((line) => `  ${style.dim("|")} ${clip(line)}`),
    ...prose(help, `  ${style.cyan("help:")} `),
    ...(exclusion ? [`  To leave ${rows.size > 1 ? "them" : "it"} out:`, `    ${printable(exclusion)}`] : []),
    ...(log ? [style.dim(`  All messages: ${printable(log)}`)] : []),
  ].join("\n");
}

/** A paragraph for each thing that failed or could not be checked, with its error and its cure. */
export const formatTroubles = (rows: readonly Row[], style: Style, width: number, exclusionOf?: Exclusion): string[] =>
  troublesIn(rows).map((trouble) => formatTrouble(trouble, style, width, exclusionOf));

/** One platform's line of the table. */
export function formatRow({ platform, status, notes, reason, error }: Row, style: Style, width: number): string {
  const name = `${printable(platform)} `.padEnd(PLATFORM_WIDTH);
  const lead = name + paintStatus(status, style) + " ".repeat(STATUS_WIDTH - status.length);
  const first = reason ?? (error?.file && placeOf(error));
  return wrap([...(first ? [first] : []), ...notes].map(clip).join("\n"), width, lead).trimEnd();
}

/** As in `2 tested, 5 linked, 1 failed`. */
export function tallyRows(rows: readonly Row[]): string {
  const counts = STATUSES.toReversed().flatMap((status) => {
    const { length } = rows.filter((row) => row.status === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  return counts.join(", ");
}

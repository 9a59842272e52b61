import type { Preflight } from "../../../preflight/preflight.js";
import { type Attempt, type Row, type RowError, STATUSES, type Status } from "../../../preflight/result.js";
import { formatPretty } from "../../../report/pretty.js";
import type { Style } from "../../../support/style.js";
import { inert, plural, printable } from "../../../support/text.js";
import { wrap, wrapReport } from "../../../support/wrap.js";
import { summarize } from "../../../validate/report.js";

const MAX_DETAIL_LINES = 12;
const MAX_LINE_LENGTH = 600;
const PLATFORM_WIDTH = 21;
const STATUS_WIDTH = 13;
const COLORS = { failed: "red", "not checked": "yellow", compiled: "green", linked: "green", tested: "green" } as const;

const paint = (status: Status, style: Style, text: string = status): string => style[COLORS[status]](text);

const clip = (line: string): string =>
  printable(line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);

const placeOf = ({ file, line, column }: RowError): string => [file, line, column].filter(Boolean).join(":");

export const formatProgress = ({ status }: Row, style: Style): string => `  ${paint(status, style)}`;

interface Trouble {
  attempt: Attempt;
  platforms: Set<string>;
  releases: Set<string>;
}

/** What several platforms say alike is said once. */
function troublesIn(rows: readonly Row[]): Trouble[] {
  const troubles = new Map<string, Trouble>();
  for (const { platform, attempts } of rows) {
    for (const attempt of attempts.filter(({ status }) => status === "failed" || status === "not checked")) {
      const { status, reason, help, error } = attempt;
      const key = JSON.stringify([status, reason, help, error?.line ? [error.file, error.line] : error]);
      const trouble = troubles.get(key) ?? { attempt, platforms: new Set(), releases: new Set() };
      trouble.platforms.add(platform);
      for (const release of attempt.duckdb) trouble.releases.add(release);
      troubles.set(key, trouble);
    }
  }
  return [...troubles.values()];
}

function formatTrouble(
  { attempt, platforms, releases }: Trouble,
  result: Preflight,
  style: Style,
  width: number,
): string {
  const { status, reason, error, help = error?.cure, log } = attempt;
  const prose = (text: string | undefined, lead = "  "): string[] => (text ? [wrap(clip(text), width, lead)] : []);
  const detail = error?.detail?.split(/\r?\n/).slice(0, MAX_DETAIL_LINES) ?? [];
  const exclusion = [
    `  To leave ${platforms.size > 1 ? "them" : "it"} out:`,
    `    ${printable(result.exclusionOf([...platforms]))}`,
  ];
  return [
    wrap(`${[...platforms].join(", ")} (DuckDB ${[...releases].join(", ")})`, width, `${paint(status, style)}: `),
    ...prose(reason),
    ...prose(error && [placeOf(error), error.message].filter(Boolean).join(": ")),
    ...detail.map((line) => `  ${style.dim("|")} ${clip(line)}`),
    ...prose(help, `  ${style.cyan("help:")} `),
    ...(status === "failed" ? exclusion : []),
    ...(log ? [style.dim(`  All messages: ${printable(log)}`)] : []),
  ].join("\n");
}

function formatRow({ platform, status, notes, reason, error }: Row, style: Style, width: number): string {
  const lead = platform.padEnd(PLATFORM_WIDTH) + paint(status, style) + " ".repeat(STATUS_WIDTH - status.length);
  const remarks = reason ? [reason] : [...(error?.file ? [placeOf(error)] : []), ...notes];
  return wrap(remarks.map(clip).join("\n"), width, lead).trimEnd();
}

function conclusion({ commit, rows, validation }: Preflight): string {
  const counts = STATUSES.toReversed().flatMap((status) => {
    const { length } = rows.filter((row) => row.status === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  const { errors } = summarize(validation);
  const invalid = errors > 0 ? ` Validation failed with ${plural(errors, "error")}.` : "";
  return `Commit ${commit.slice(0, 7)}: ${counts.join(", ") || "no platform is built"}.${invalid}`;
}

export function formatPreflight(result: Preflight, style: Style, width: number): string {
  const { validation, rows, notes } = result;
  const hasFindings = validation.some(({ diagnostics }) => diagnostics.length > 0);
  const parts = [
    hasFindings ? wrapReport(formatPretty(validation, style), width).trimEnd() : "Validation: no findings.",
    ...troublesIn(rows).map((trouble) => formatTrouble(trouble, result, style, width)),
    rows.map((row) => formatRow(row, style, width)).join("\n"),
    [...notes, conclusion(result)].map((line) => wrap(line, width)).join("\n"),
  ];
  return inert(`${parts.join("\n\n")}\n`);
}

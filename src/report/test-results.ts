import type { Style } from "../support/style.js";
import { inert, plural, printable } from "../support/text.js";
import type { CheckName } from "../testing/checks/index.js";
import type { Outcome } from "../testing/outcome.js";
import { count, failures, type ReleaseResult, resultsOf, succeeded } from "../testing/results.js";
import type { FileUpdate } from "../testing/rewrite-text.js";
import type { TestResult } from "../testing/suite.js";
import { formatDiff } from "./diff.js";
import { portablePath } from "./paths.js";
import { describeFailure, placeOf, prose } from "./test-failure.js";
import { alignColumns } from "./test-table.js";

const INDENT = "  ";
/** A column shows the worst of its checks. */
const CHECK_COLUMNS: Record<string, readonly CheckName[]> = {
  hello_world: ["hello_world", "CSV examples"],
  "read-only": ["read-only"],
  names: ["function names", "function CSV"],
};
const WORST_FIRST = ["failed", "warned", "skipped", "passed"] as const;
const WORDS = { passed: "ok", failed: "FAIL", skipped: "skip", warned: "warn" } as const;

function paint(status: Outcome["status"], text: string, style: Style): string {
  return { passed: style.green, failed: style.red, skipped: style.yellow, warned: style.yellow }[status](text);
}

/** A heading and the lines under it, for each thing that a result has to say. */
function notices({ name, outcome }: TestResult, style: Style, width: number): [heading: string, lines: string[]][] {
  const heading = (status: Outcome["status"], place = name): string =>
    `${paint(status, WORDS[status], style)} ${style.bold(printable(place))}`;
  const found: [string, string[]][] = [];
  if (outcome.output?.length)
    found.push([`output of ${printable(name)}`, outcome.output.join("\n").split("\n").map(printable)]);
  if (outcome.status === "failed") {
    found.push([heading("failed", placeOf(outcome.failure, name)), describeFailure(outcome.failure, style, width)]);
  } else if (outcome.status !== "passed") {
    found.push([heading(outcome.status), prose(outcome.reason, width)]);
  } else if (outcome.skippedRecords) {
    found.push([heading("skipped"), [`${plural(outcome.skippedRecords, "record")} switched off; the rest passed`]]);
  }
  if (outcome.warnings?.length) found.push([heading("warned"), outcome.warnings.flatMap((text) => prose(text, width))]);
  return found;
}

/** What several releases say alike is said once. */
function noticeBlocks(results: readonly ReleaseResult[], style: Style, width: number): string[] {
  const blocks = new Map<string, { heading: string; lines: string[]; releases: string[] }>();
  for (const result of results) {
    for (const [heading, lines] of resultsOf(result).flatMap((test) => notices(test, style, width))) {
      const key = JSON.stringify([heading, lines]);
      blocks.set(key, { heading, lines, releases: [...(blocks.get(key)?.releases ?? []), result.release] });
    }
  }
  return [...blocks.values()].map(({ heading, lines, releases }) =>
    [`${heading} on DuckDB ${releases.join(", ")}`, ...lines.map((line) => (INDENT + line).trimEnd())].join("\n"),
  );
}

function updateBlock(update: FileUpdate, style: Style): string {
  const [, , ...hunks] = formatDiff(update).trimEnd().split(/\r?\n/).map(printable);
  const painted = (line: string): string =>
    line[0] === "-" ? style.red(line) : line[0] === "+" ? style.green(line) : line;
  const heading = `${style.cyan("updated")} ${style.bold(printable(portablePath(update.path)))}`;
  return [heading, ...hunks.map((line) => (INDENT + painted(line)).trimEnd())].join("\n");
}

function checkCell(checks: readonly TestResult[], names: readonly string[]): string {
  const shown = checks.filter(({ name }) => names.includes(name));
  const worst = WORST_FIRST.find((status) => count(shown, status) > 0);
  return worst ? WORDS[worst] : "-";
}

function table(results: readonly ReleaseResult[], style: Style): string {
  const counted = ["passed", "failed", "skipped"] as const;
  const [heading = "", ...rows] = alignColumns([
    ["DuckDB", "engine", ...counted, ...Object.keys(CHECK_COLUMNS), "result"],
    ...results.map((result) => [
      result.release,
      result.source ?? "-",
      ...counted.map((status) => String(count(result.files, status))),
      ...Object.values(CHECK_COLUMNS).map((names) => checkCell(result.checks, names)),
      succeeded(result) ? style.green("ok") : result.untested ? style.yellow("not tested") : style.red("FAIL"),
    ]),
  ]);
  return [style.bold(heading), ...rows].join("\n");
}

function conclusion(results: readonly ReleaseResult[]): string {
  const releases = (list: readonly { release: string }[]): string => list.map(({ release }) => release).join(", ");
  const tested = results.filter(({ untested }) => !untested);
  const failed = tested.filter((result) => !succeeded(result));
  const untested = results.flatMap((result) => (result.untested ? result : (result.passedOver ?? [])));
  const onlySkipped = failed.some((result) => !result.obstacle && failures(result) === 0);
  const why = onlySkipped ? ": every test file was skipped, so nothing is proven" : "";
  const notRun = results.flatMap((result) => result.notRun).length;
  return [
    failed.length > 0
      ? `Failed on DuckDB ${releases(failed)}${why}.`
      : tested.length > 0 && `Passed on DuckDB ${releases(tested)}.`,
    notRun > 0 && `--bail left out ${plural(notRun, "file")}.`,
    untested.length > 0 && `DuckDB ${releases(untested)} ${untested.length > 1 ? "were" : "was"} not tested.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export const formatSeconds = (seconds: number): string =>
  seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;

export function formatProgress({ name, outcome, seconds }: TestResult, style: Style): string {
  const status = outcome.status === "passed" && outcome.warnings?.length ? "warned" : outcome.status;
  return `${INDENT}${paint(status, WORDS[status].padEnd(4), style)} ${printable(name)} ${style.dim(`(${formatSeconds(seconds)})`)}`;
}

export function formatReport(results: readonly ReleaseResult[], style: Style, width = 80): string {
  const passedOver = results.flatMap((result) => result.passedOver ?? []);
  const blocks = [
    ...results.flatMap(({ updated }) => updated.map((update) => updateBlock(update, style))),
    ...noticeBlocks(results, style, width - INDENT.length),
    table(results, style),
    ...passedOver.map(({ message, help = "" }) => prose(`${message} ${help}`, width).join("\n")),
    prose(conclusion(results), width).join("\n"),
  ];
  return inert(`${blocks.join("\n\n")}\n`);
}

import type { Failure } from "../engines/failure.js";
import type { Style } from "../support/style.js";
import { plural, printable } from "../support/text.js";
import type { Outcome } from "../testing/outcome.js";
import { count, failures, type ReleaseResult, succeeded } from "../testing/results.js";
import { CHECKS, type TestResult } from "../testing/suite.js";

const MAX_QUOTED_LINES = 40;
const MAX_LINE_LENGTH = 400;
const WORDS = { passed: "ok", failed: "FAIL", skipped: "skip", warned: "warn" } as const;

function paint(status: Outcome["status"], text: string, style: Style): string {
  return { passed: style.green, failed: style.red, skipped: style.yellow, warned: style.yellow }[status](text);
}

function clip(line: string): string {
  return printable(line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
}

function linesOf(text: string | undefined): string[] {
  const lines = text ? text.split(/\r?\n/) : [];
  return [...lines.slice(0, MAX_QUOTED_LINES).map(clip), ...(lines.length > MAX_QUOTED_LINES ? ["…"] : [])];
}

function describeFailure({ message, iteration, source, detail, diff }: Failure, style: Style): string[] {
  const paintDiff = (line: string): string => {
    const text = clip(line).replace(/(?<=.) $/, "␠");
    return line.startsWith("-") ? style.green(text) : line.startsWith("+") ? style.red(text) : text;
  };
  return [
    printable(iteration ? `${message} (with ${iteration})` : message),
    ...linesOf(source).map((line) => `${style.dim("|")} ${line}`),
    ...linesOf(detail),
    ...(diff?.length ? [`${style.green("- expected")}  ${style.red("+ actual")}`, ...diff.map(paintDiff)] : []),
  ];
}

function placeOf({ line, includedFile }: Failure, name: string): string {
  if (!line) return name;
  return includedFile ? `${includedFile}:${line}, included by ${name},` : `${name}:${line}`;
}

/** A heading and the lines under it, for each thing that a result has to say. */
function notices({ name, outcome }: TestResult, style: Style): [heading: string, lines: string[]][] {
  const heading = (status: Outcome["status"], place = name): string =>
    `${paint(status, WORDS[status], style)} ${style.bold(printable(place))}`;
  const found: [string, string[]][] = [];
  if (outcome.output?.length)
    found.push([`output of ${printable(name)}`, outcome.output.join("\n").split("\n").map(printable)]);
  if (outcome.status === "failed") {
    found.push([heading("failed", placeOf(outcome.failure, name)), describeFailure(outcome.failure, style)]);
  } else if (outcome.status !== "passed") {
    found.push([heading(outcome.status), [printable(outcome.reason)]]);
  } else if (outcome.skippedRecords) {
    found.push([heading("skipped"), [`${plural(outcome.skippedRecords, "record")} switched off; the rest passed`]]);
  }
  if (outcome.status === "passed" && outcome.warnings?.length) found.push([heading("warned"), [...outcome.warnings]]);
  return found;
}

/** What several releases say alike is said once. */
function noticeBlocks(results: readonly ReleaseResult[], style: Style): string[] {
  const blocks = new Map<string, { heading: string; lines: string[]; releases: string[] }>();
  for (const { release, files, checks, obstacle } of results) {
    const setUp: TestResult[] = obstacle ? [{ name: "set-up", outcome: { status: "failed", failure: obstacle } }] : [];
    for (const [heading, lines] of [...setUp, ...files, ...checks].flatMap((result) => notices(result, style))) {
      const key = JSON.stringify([heading, lines]);
      blocks.set(key, { heading, lines, releases: [...(blocks.get(key)?.releases ?? []), release] });
    }
  }
  return [...blocks.values()].map(({ heading, lines, releases }) =>
    [`${heading} on DuckDB ${releases.join(", ")}`, ...lines.map((line) => `  ${line}`.trimEnd())].join("\n"),
  );
}

function table(results: readonly ReleaseResult[], style: Style): string {
  const heading = ["DuckDB", "engine", "passed", "failed", "skipped", ...CHECKS];
  const rows = results.map(({ release, source, files, checks }) => [
    release,
    source ?? "-",
    ...(["passed", "failed", "skipped"] as const).map((status) => String(count(files, status))),
    ...CHECKS.map((check) => checks.find(({ name }) => name === check)).map((ran) =>
      ran ? WORDS[ran.outcome.status] : "-",
    ),
  ]);
  const widths = heading.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (row: string[]): string => row.map((cell, column) => cell.padEnd((widths[column] ?? 0) + 2)).join("");
  const verdicts = results.map((result) => (succeeded(result) ? style.green("ok") : style.red("FAIL")));
  return [style.bold(`${pad(heading)}result`), ...rows.map((row, index) => pad(row) + verdicts[index])].join("\n");
}

function conclusion(results: readonly ReleaseResult[]): string {
  const unsuccessful = results.filter((result) => !succeeded(result));
  const releases = (list: readonly ReleaseResult[]): string => list.map(({ release }) => release).join(", ");
  if (unsuccessful.length === 0) return `Passed on DuckDB ${releases(results)}.`;
  const onlySkipped = unsuccessful.some((result) => !result.obstacle && failures(result) === 0);
  return `Failed on DuckDB ${releases(unsuccessful)}${onlySkipped ? ": every test file was skipped, so nothing is proven" : ""}.`;
}

export function formatProgress({ name, outcome }: TestResult, style: Style): string {
  return `  ${paint(outcome.status, WORDS[outcome.status].padEnd(4), style)} ${printable(name)}`;
}

export function formatReport(results: readonly ReleaseResult[], style: Style): string {
  return `${[...noticeBlocks(results, style), table(results, style), conclusion(results)].join("\n\n")}\n`;
}

import type { BuildFailed } from "../../../compile/job.js";
import type { Finding } from "../../../probe/finding.js";
import type { FunctionResult } from "../../../probe/probe-function.js";
import type { ProbeReport, Remark } from "../../../probe/probe-project.js";
import { formatFrames, prose } from "../../../report/test-failure.js";
import type { Style } from "../../../support/style.js";
import { inert, plural, printable } from "../../../support/text.js";
import { wrap } from "../../../support/wrap.js";

const MAX_DETAIL_LINES = 6;

const countOf = (findings: readonly Finding[], severity: Finding["severity"]): number =>
  findings.filter((finding) => finding.severity === severity).length;

export const hasErrors = ({ findings }: Pick<ProbeReport, "findings">): boolean => countOf(findings, "error") > 0;

export function formatProgress(name: string, result: FunctionResult, style: Style): string {
  const { isReached, findings } = result;
  if (!isReached) return `  ${style.yellow("no call")}  ${printable(name)}`;
  const status = hasErrors(result)
    ? style.red("error  ")
    : findings[0]
      ? style.yellow("warning")
      : style.green("ok     ");
  return `  ${status}  ${printable(name)}`;
}

/** The usual mistake is told once for each kind. */
function formatFinding(finding: Finding, all: readonly Finding[], style: Style, width: number): string {
  const { severity, kind, message, detail, frames, help, record, repeated, alsoIn } = finding;
  const paint = severity === "error" ? style.red : style.yellow;
  const alike = all.find((other) => other.help === help && other.kind === kind) ?? finding;
  const inner = width - 2;
  const body = [
    ...prose(message, inner),
    ...(detail?.split(/\r?\n/).slice(0, MAX_DETAIL_LINES) ?? []).map((line) => style.dim(printable(line))),
    ...formatFrames(frames),
    ...(repeated === false
      ? prose("It did not happen again in a new process, so the cause may lie earlier.", inner)
      : []),
    ...(alsoIn.length > 0 ? prose(`The same happens in ${alsoIn.join(", ")}.`, inner) : []),
    ...prose(
      `help: ${alike === finding ? help : `As for ${alike.function}, with which it may share the cause.`}`,
      inner,
    ),
  ];
  // The records are not indented, so that they can be pasted as they are.
  const records = record.split("\n").map(printable);
  const title = `${paint(`${severity}[${kind}]`)}: ${style.bold(printable(finding.function))}`;
  return [title, ...body.map((line) => `  ${line}`), "", style.dim("# For a .test file:"), ...records].join("\n");
}

function formatRemarks(title: string, remarks: readonly Remark[], width: number): string[] {
  const reasons = new Set(remarks.map(({ reason }) => reason));
  const lines = [...reasons].map((reason) => {
    const names = remarks.filter((remark) => remark.reason === reason).map((remark) => remark.function);
    return wrap(printable(`${names.join(", ")}: ${reason}.`), width, "  ", 4);
  });
  return lines.length > 0 ? [[`${title}:`, ...lines].join("\n")] : [];
}

export function formatReport(report: ProbeReport, style: Style, width: number): string {
  const { release, probed, unreached, skipped, incomplete, findings } = report;
  const cure = "add a call that works to a test file, `hello_world` or the function CSV";
  const counts = `${plural(countOf(findings, "error"), "error")}, ${plural(countOf(findings, "warning"), "warning")}`;
  const total = probed.length + unreached.length;
  const reached = unreached.length > 0 ? `${probed.length} of ${plural(total, "function")}` : plural(total, "function");
  const parts = [
    ...findings.map((finding) => formatFinding(finding, findings, style, width)),
    ...formatRemarks(
      "No working call was found",
      unreached.map((name) => ({ function: name, reason: cure })),
      width,
    ),
    ...formatRemarks("Not probed in full", incomplete, width),
    ...formatRemarks("Left out", skipped, width),
    style.bold(`Probed ${reached} on DuckDB ${release}${probed.length > 0 ? `: ${counts}` : ""}.`),
  ];
  return inert(`${parts.join("\n\n")}\n`);
}

const asJson = (ok: boolean, rest: object): string => `${JSON.stringify({ schemaVersion: 1, ok, ...rest }, null, 2)}\n`;

export const formatJson = (report: ProbeReport): string =>
  asJson(report.probed.length > 0 && !hasErrors(report), report);

export const formatFailedBuild = ({ message, help, errors }: BuildFailed): string =>
  asJson(false, {
    error: { message, help, compilerErrors: errors },
    probed: [],
    unreached: [],
    skipped: [],
    incomplete: [],
    findings: [],
  });

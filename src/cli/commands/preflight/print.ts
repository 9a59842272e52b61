import type { Preflight } from "../../../preflight/preflight.js";
import { leftTargetsOut } from "../../../preflight/proof.js";
import type { Attempt, Row, Status } from "../../../report/platform-rows.js";
import { formatRow, formatTroubles, paintStatus, tallyRows } from "../../../report/platform-table.js";
import { formatPretty } from "../../../report/pretty.js";
import type { Style } from "../../../support/style.js";
import { inert, plural } from "../../../support/text.js";
import { wrap, wrapReport } from "../../../support/wrap.js";
import { summarize } from "../../../validate/report.js";

export const formatProgress = ({ status }: Row, style: Style): string => `  ${paintStatus(status, style)}`;

function conclusion({ commit, rows, validation }: Preflight): string {
  const { errors } = summarize(validation);
  const invalid = errors > 0 ? ` Validation failed with ${plural(errors, "error")}.` : "";
  return `Commit ${commit.slice(0, 7)}: ${tallyRows(rows) || "no platform is built"}.${invalid}`;
}

/** What is left undone on a row that got this far. */
const UNDONE: Partial<Record<Status, string>> = { compiled: "linking and tests on", linked: "tests on" };

/** What the registry will do and this run did not, a phrase for each kind. */
export function notChecked({ rows, leftOut }: Preflight): string[] {
  const where = (test: (attempt: Attempt) => boolean): string[] =>
    rows.filter(({ attempts }) => attempts.some(test)).map(({ platform }) => platform);
  const phrase = (lead: string, platforms: readonly string[]): string[] =>
    platforms.length > 0 ? [`${lead} ${platforms.join(", ")}`] : [];
  return [
    ...phrase("the build for", [...where(({ status }) => status === "not checked"), ...leftOut]),
    ...phrase("some targets on", where(leftTargetsOut)),
    ...Object.entries(UNDONE).flatMap(([reached, lead]) =>
      phrase(
        lead,
        where(({ status }) => status === reached),
      ),
    ),
    ...phrase(
      "some tests on",
      where(({ status, reason }) => status === "tested" && reason !== undefined),
    ),
  ];
}

const REHEARSE =
  "`duckext submit --rehearse` runs the registry's own workflow in your fork, which checks every platform.";

export function formatPreflight(result: Preflight, style: Style, width: number): string {
  const { validation, rows, notes } = result;
  const hasFindings = validation.some(({ diagnostics }) => diagnostics.length > 0);
  const advice = rows.some(({ attempts }) => attempts.some(({ reason }) => reason)) ? [REHEARSE] : [];
  const parts = [
    hasFindings ? wrapReport(formatPretty(validation, style), width).trimEnd() : "Validation: no findings.",
    ...formatTroubles(rows, style, width, result.exclusionOf),
    rows.map((row) => formatRow(row, style, width)).join("\n"),
    [...notes, ...advice, conclusion(result)].map((line) => wrap(line, width)).join("\n"),
  ];
  // Left whole, for a script that reads the last line.
  const last = `Not checked: ${notChecked(result).join("; ") || (rows.every(({ status }) => status === "tested") ? "nothing" : "what comes after a failure")}.`;
  return inert(`${parts.join("\n\n")}\n${last}\n`);
}

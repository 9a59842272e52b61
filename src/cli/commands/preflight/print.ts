import type { Preflight } from "../../../preflight/preflight.js";
import type { Row } from "../../../report/platform-rows.js";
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

export function formatPreflight(result: Preflight, style: Style, width: number): string {
  const { validation, rows, notes } = result;
  const hasFindings = validation.some(({ diagnostics }) => diagnostics.length > 0);
  const parts = [
    hasFindings ? wrapReport(formatPretty(validation, style), width).trimEnd() : "Validation: no findings.",
    ...formatTroubles(rows, style, width, result.exclusionOf),
    rows.map((row) => formatRow(row, style, width)).join("\n"),
    [...notes, conclusion(result)].map((line) => wrap(line, width)).join("\n"),
  ];
  return inert(`${parts.join("\n\n")}\n`);
}

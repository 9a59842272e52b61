import type { Diagnostic } from "../validate/diagnostics.js";
import { summarize } from "../validate/report.js";
import type { Outcome } from "../validate/run.js";
import { countsOf, olderLine } from "./counts.js";
import { portablePath } from "./paths.js";

const COMMANDS = { error: "error", warning: "warning", note: "notice" } as const;

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

function annotation({ rule, severity, message, help, at }: Diagnostic): string {
  const { line, column } = at.file.position(at.start);
  const properties = `file=${escapeProperty(portablePath(at.file.shown))},line=${line},col=${column},title=${escapeProperty(rule)}`;
  return `::${COMMANDS[severity]} ${properties}::${escapeData(`${message}\n${help}`)}\n`;
}

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export function formatGithub(outcomes: readonly Outcome[]): string {
  const lines = outcomes.flatMap(({ diagnostics }) => diagnostics.map(annotation));
  return `${lines.join("")}${olderLine(outcomes)}${countsOf(summarize(outcomes))}.\n`;
}

import { severityOf } from "../fields/problem.js";
import { packageVersion } from "../support/package-info.js";
import { RULES } from "../validate/rules/index.js";
import type { Diagnostic, Outcome } from "../validate/run.js";
import { portablePath } from "./paths.js";

/** SARIF gives `{0}` and `[text](link)` a meaning in a message. */
const plainText = (text: string): { text: string } => ({
  text: text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]"),
});

function result({ rule, severity, message, help, at }: Diagnostic, ruleIds: readonly string[]) {
  const [start, end] = [at.file.position(at.start), at.file.position(at.end)];
  const uri = portablePath(at.file.shown).split("/").map(encodeURIComponent).join("/");
  const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
  return {
    ruleId: rule,
    ruleIndex: ruleIds.indexOf(rule),
    level: severity,
    message: plainText(`${message} ${help}`),
    locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
  };
}

export function formatSarif(outcomes: readonly Outcome[]): string {
  const ruleIds = [...RULES.keys()];
  const rules = [...RULES].map(([id, { summary, impact }]) => ({
    id,
    shortDescription: plainText(summary),
    help: { text: `Run duckext explain ${id} for an example.` },
    defaultConfiguration: { level: severityOf(impact) },
  }));
  const run = {
    tool: { driver: { name: "duckext", version: packageVersion(), rules } },
    columnKind: "unicodeCodePoints",
    results: outcomes.flatMap(({ diagnostics }) => diagnostics.map((each) => result(each, ruleIds))),
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

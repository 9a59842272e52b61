import { existsSync, statSync } from "node:fs";
import { severityOf } from "../fields/problem.js";
import { packageVersion } from "../support/package-info.js";
import { firstSentence } from "../support/text.js";
import type { Place } from "../tree/source-file.js";
import type { Diagnostic } from "../validate/diagnostics.js";
import { RULES } from "../validate/rules/index.js";
import type { Outcome } from "../validate/run.js";
import { portablePath } from "./paths.js";

/** SARIF gives `{0}` and `[text](link)` a meaning in a message. */
const plainText = (text: string): { text: string } => ({
  text: text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]"),
});

/** A location must be a file, and a finding may be about a folder or about a file that is missing. */
function locationOf({ at }: Diagnostic, { mainFile }: Outcome): Place {
  const isFile = at.file.text !== "" || (existsSync(at.file.shown) && statSync(at.file.shown).isFile());
  return isFile ? at : (mainFile?.at() ?? at);
}

function result({ rule, severity, message, help }: Diagnostic, at: Place, ruleIds: readonly string[]) {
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
    shortDescription: plainText(firstSentence(summary)),
    fullDescription: plainText(summary),
    help: { text: `Run duckext explain ${id} for an example.` },
    defaultConfiguration: { level: severityOf(impact) },
  }));
  const run = {
    tool: { driver: { name: "duckext", version: packageVersion(), rules } },
    columnKind: "unicodeCodePoints",
    results: outcomes.flatMap((outcome) =>
      outcome.diagnostics.map((each) => result(each, locationOf(each, outcome), ruleIds)),
    ),
  };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

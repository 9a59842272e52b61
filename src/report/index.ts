import type { Style } from "../support/style.js";
import { toReport } from "../validate/report.js";
import type { Outcome } from "../validate/run.js";
import { formatGithub } from "./github.js";
import { formatPretty } from "./pretty.js";
import { formatSarif } from "./sarif.js";

export const FORMATTERS = {
  pretty: formatPretty,
  json: (outcomes) => `${JSON.stringify(toReport(outcomes), null, 2)}\n`,
  sarif: formatSarif,
  github: formatGithub,
} satisfies Record<string, (outcomes: readonly Outcome[], style: Style) => string>;

import type { ValidateOptions } from "./options.js";
import { toReport } from "./report.js";
import type { Report } from "./report-shape.js";
import { runChecks } from "./run.js";

/**
 * Checks project folders, descriptors, registry checkouts or built extensions, and gives what `--format json` prints.
 * It writes nothing. It rejects with a `UserError` for a path or an option that it cannot use.
 */
export async function validate(
  paths: string | readonly string[] = ".",
  options: ValidateOptions = {},
): Promise<Report> {
  return toReport(await runChecks(typeof paths === "string" ? [paths] : paths, options));
}

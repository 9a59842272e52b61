import { styleFor } from "../../support/style.js";
import { defineCommand, EXIT } from "../command.js";
import { releaseOption } from "../release-option.js";

export const inspectCommand = defineCommand({
  usage: "inspect <file>",
  summary: "Show a built extension's footer, and which DuckDB releases load it",
  options: (parser) =>
    parser
      .positional("file", { type: "string", demandOption: true, describe: "A .duckdb_extension, also as .gz or .wasm" })
      .option("format", { choices: ["pretty", "json"] as const, default: "pretty", requiresArg: true })
      .option("duckdb", releaseOption("Fail unless this release loads the file"))
      .example("$0 inspect build/release/my_ext.duckdb_extension", ""),
  async run({ file, format, duckdb }, { stdout }) {
    const { inspectExtension } = await import("../../binary/inspect.js");
    const { describeInspection } = await import("../../report/inspection.js");
    const inspection = inspectExtension(file, duckdb);
    stdout.write(
      format === "json" ? `${JSON.stringify(inspection, null, 2)}\n` : describeInspection(inspection, styleFor(stdout)),
    );
    return inspection.findings.some(({ severity }) => severity === "error") ? EXIT.failed : EXIT.ok;
  },
});

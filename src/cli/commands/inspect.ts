import { styleFor } from "../../support/style.js";
import { fitted } from "../../support/wrap.js";
import { withSlashes } from "../../tree/paths.js";
import { defineCommand, EXIT } from "../command.js";
import { releaseOption } from "../release-option.js";

export const inspectCommand = defineCommand({
  usage: "inspect [file]",
  summary: "Show a built extension's footer, and which DuckDB releases load it",
  options: (parser) =>
    parser
      .positional("file", {
        type: "string",
        describe: "A .duckdb_extension, also as .gz or .wasm (default: the project's last build)",
      })
      .option("format", { choices: ["pretty", "json"] as const, default: "pretty", requiresArg: true })
      .option("duckdb", releaseOption("Fail unless this release loads the file"))
      .example("$0 inspect", "What `duckext build` wrote")
      .example("$0 inspect my_ext.duckdb_extension", "Any other file"),
  async run({ file, format, duckdb }, { stdout }) {
    const { inspectExtension } = await import("../../binary/inspect.js");
    const { describeInspection } = await import("../../report/inspection.js");
    const path = file ?? (await import("../../project/built-file.js")).lastBuiltFile(".");
    const inspection = inspectExtension(path, duckdb);
    stdout.write(
      format === "json"
        ? `${JSON.stringify({ ...inspection, path: withSlashes(path) }, null, 2)}\n`
        : fitted(describeInspection(inspection, styleFor(stdout)), stdout),
    );
    return inspection.findings.some(({ severity }) => severity === "error") ? EXIT.failed : EXIT.ok;
  },
});

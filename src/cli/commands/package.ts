import { ABI_TYPES } from "../../binary/footer.js";
import { styleFor } from "../../support/style.js";
import { printable } from "../../support/text.js";
import { defineCommand, EXIT } from "../command.js";
import { textOption } from "../text-option.js";

export const packageCommand = defineCommand({
  usage: "package <library> [output]",
  summary: "Turn a shared library into an extension, by appending DuckDB's footer",
  options: (parser) =>
    parser
      .positional("library", { type: "string", demandOption: true, describe: "A .so, .dylib, .dll or .wasm file" })
      .positional("output", {
        type: "string",
        describe: "The file to write, also as -o FILE (default: <name>.duckdb_extension)",
      })
      .alias("output", "o")
      .options({
        "abi-type": {
          ...textOption("How the library calls DuckDB (default: the project's, or what its entry point implies)"),
          choices: ABI_TYPES,
        },
        "extension-version": textOption("The extension's own version (default: the project's)"),
        "duckdb-version": textOption(
          "The version of the C API for C_STRUCT, or else the DuckDB release (default: the project's)",
        ),
        platform: textOption("Such as linux_amd64 (default: what the library was compiled for)"),
      })
      .example("$0 package libmy_ext.so", "Write my_ext.duckdb_extension"),
  async run(flags, { stdout, stderr }) {
    const { packageWithDefaults } = await import("../../binary/package-defaults.js");
    const { describeFindings, describeStamp } = await import("../../report/inspection.js");
    const { inspectExtension } = await import("../../binary/inspect.js");
    const path = packageWithDefaults(flags.library, flags.output, {
      abiType: flags["abi-type"],
      extensionVersion: flags["extension-version"],
      duckdbVersion: flags["duckdb-version"],
      platform: flags.platform,
    });
    const { footer, findings } = inspectExtension(path);
    // The stamp is the user's to choose, so a file that will not load is worth a warning and no more.
    const warnings = findings.map((it) => (it.severity === "error" ? { ...it, severity: "warning" as const } : it));
    stderr.write(`Added the footer: ${describeStamp(footer)}\n${describeFindings(warnings, styleFor(stderr))}`);
    stdout.write(`${printable(path)}\n`);
    return EXIT.ok;
  },
});

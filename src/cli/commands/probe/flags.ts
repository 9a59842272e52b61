import type { Argv } from "yargs";
import { UserError } from "../../../support/errors.js";
import { quote } from "../../../support/text.js";
import { releaseOption } from "../../release-option.js";
import { textOptions } from "../../text-option.js";

const MAX_LIMIT = 100_000;

const namesOption = (flag: string, describe: string) =>
  ({
    type: "string",
    requiresArg: true,
    describe,
    coerce(given: string | string[]): string[] {
      const names = [given].flat().flatMap((list) =>
        String(list)
          .split(",")
          .map((name) => name.trim()),
      );
      if (!names.includes("")) return names;
      throw new UserError(`--${flag} takes the name of a function.`, "Give it one, or several with commas between.");
    },
  }) as const;

const limitOption = (flag: string, least: number, usual: number, describe: string) =>
  ({
    type: "string",
    default: String(usual),
    requiresArg: true,
    describe,
    coerce(given: string | string[]): number {
      const text = [given].flat().at(-1) ?? "";
      if (Number(text) >= least && Number(text) <= MAX_LIMIT) return Number(text);
      const cure = `Give a number from ${least} to ${MAX_LIMIT}, as in --${flag} ${2 * usual}.`;
      throw new UserError(`${quote(text)} is not a limit for --${flag}.`, cure);
    },
  }) as const;

export const probeFlags = (parser: Argv) =>
  parser
    .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
    .options({
      function: namesOption("function", "Probe only this function; may be repeated"),
      skip: namesOption("skip", "Never call this function; may be repeated"),
      duckdb: releaseOption("The DuckDB release to run on (default: the newest)"),
      sanitize: {
        type: "boolean",
        describe: "Build C or C++ with AddressSanitizer and UBSan, which find more",
        conflicts: "extension",
      },
      format: { choices: ["pretty", "json"], default: "pretty", describe: "The report's form" } as const,
      ...textOptions({
        extension: "Probe this file, and build nothing",
        descriptor: "Use this description.yml instead of the project's own",
      }),
      timeout: limitOption("timeout", 1, 5, "Seconds that each query may take"),
      memory: limitOption("memory", 300, 1000, "Megabytes that DuckDB's process may hold"),
    })
    .example("$0 probe", "Every function that the extension adds")
    .example("$0 probe --skip send_mail", "All but one")
    .epilogue(
      "probe calls your functions with arguments that you did not write. Use --skip for a function that sends mail, writes files or costs money.",
    );

export type ProbeArgs = ReturnType<typeof probeFlags> extends Argv<infer Args> ? Args : never;

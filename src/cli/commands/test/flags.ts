import type { Argv } from "yargs";
import { UserError } from "../../../support/errors.js";
import { quote } from "../../../support/text.js";
import { releasesOption } from "../../release-option.js";
import { textOptions } from "../../text-option.js";

const MAX_TIMEOUT_SECONDS = 24 * 60 * 60;

function toSeconds(given: string | string[]): number {
  const text = [given].flat().at(-1) ?? "";
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new UserError(
    `${quote(text)} is not a time limit.`,
    `Give seconds, up to ${MAX_TIMEOUT_SECONDS}, as in --timeout 300.`,
  );
}

const switchFor = (describe: string) => ({ type: "boolean", describe }) as const;

export const testFlags = (parser: Argv) =>
  parser
    .positional("paths", {
      type: "string",
      array: true,
      describe: "The project's folder, or only these test files and folders (default: this folder)",
    })
    .options({
      duckdb: releasesOption("Releases, with commas between, or all that the registry builds (default: the newest)"),
      watch: { ...switchFor("Build and test again at each save"), alias: "w", conflicts: "update" },
      update: { ...switchFor("Rewrite the expected results that differ, and complete the function CSV"), alias: "u" },
      bail: switchFor("Stop at the first failure"),
      format: { choices: ["pretty", "json", "junit"], default: "pretty", describe: "The report's form" } as const,
      debug: { ...switchFor("Test an unoptimised build"), default: false },
      sanitize: {
        ...switchFor("Build C or C++ with AddressSanitizer and UBSan, and look for leaks"),
        conflicts: ["platform", "extension"],
      },
      "wait-for-debugger": {
        ...switchFor("Print DuckDB's process id, and wait for Enter before the tests run"),
        conflicts: ["platform", "watch", "sanitize"],
      },
      ...textOptions({
        platform: "wasm_eh runs the tests in DuckDB-Wasm",
        extension: "Test this file, and build nothing",
        descriptor: "Use this description.yml instead of the project's own",
      }),
      timeout: {
        type: "string",
        requiresArg: true,
        coerce: toSeconds,
        describe: "Seconds that each file may take (default: 60, or 600 with --sanitize)",
      },
      "hello-world": {
        ...switchFor("Run the examples of the descriptor and the function CSV; --no-hello-world does not"),
        default: true,
      },
    })
    .example("$0 test --duckdb all", "Every file, on every release")
    .example("$0 test test/sql/my_ext.test", "One file")
    .example("$0 test --watch", "Again at each save");

export type TestArgs = ReturnType<typeof testFlags> extends Argv<infer Args> ? Args : never;

export function timeLimitOf(args: TestArgs): number {
  if (args["wait-for-debugger"]) return MAX_TIMEOUT_SECONDS;
  return args.timeout ?? (args.sanitize ? 600 : 60);
}

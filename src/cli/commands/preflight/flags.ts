import type { InferredOptionTypes } from "yargs";
import { releasesOption } from "../../release-option.js";
import { textOptions } from "../../text-option.js";

export const PREFLIGHT_FLAGS = {
  ...textOptions({
    ref: "The commit, branch or tag to check (default: HEAD)",
    descriptor: "The descriptor, when it is not in a usual place",
  }),
  platform: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "Platforms, with commas between (default: those that the descriptor builds)",
  },
  duckdb: releasesOption("DuckDB releases, with commas between (default: those that the descriptor is built for)"),
  strict: {
    type: "boolean",
    describe: "Exit with 2 if any platform could not be checked, and not only this machine's",
  },
  format: {
    choices: ["pretty", "json"],
    requiresArg: true,
    coerce: (given: string | string[]) => [given].flat().at(-1),
    describe: "How to print the result (default: pretty)",
  },
} as const;

export type PreflightFlags = InferredOptionTypes<typeof PREFLIGHT_FLAGS> & { dir: string };

import { textOption } from "../../text-option.js";

const toggle = (describe: string) => ({ type: "boolean", describe }) as const;

/** In yargs' notation. The quick start reads the same table. */
export const VALIDATE_FLAGS = {
  descriptor: textOption("The project's description.yml, if it is not in a usual place"),
  ref: textOption("Check the given commit, not the working tree"),
  staged: toggle("Check what is staged, not the working tree"),
  since: textOption("Report only the findings that the given commit did not have"),
  changed: toggle("Take the paths as changed files, and check the extensions that they belong to"),
  duckdb: textOption("The DuckDB release to check for (default: `duckdb` in .duckext.yml, or the registry's newest)"),
  registry: textOption("A clone of duckdb/community-extensions, to learn which names are taken"),
  online: toggle("Also ask GitHub about the repository, its revisions, its submodules and the name"),
  config: textOption("A config file to use in place of the nearest .duckext.yml"),
  preset: {
    ...textOption("With `registry`, only what stops a build or a LOAD is an error"),
    choices: ["recommended", "registry"],
  },
  strict: toggle("Fail on warnings too"),
  quiet: toggle("Leave out notes, and print nothing when nothing else is found"),
  format: { ...textOption("The report's format (default: pretty)"), choices: ["pretty", "json", "sarif", "github"] },
  fix: toggle("Correct the mistakes that have one right answer"),
  diff: toggle("Print what --fix would change, and write nothing"),
} as const;

type ValueOf<Flag> = Flag extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Flag extends { type: "string" }
    ? string
    : boolean;

export type ValidateFlags = { [Name in keyof typeof VALIDATE_FLAGS]?: ValueOf<(typeof VALIDATE_FLAGS)[Name]> } & {
  paths?: string[];
};

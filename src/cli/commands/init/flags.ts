import type { Argv } from "yargs";
import { textOptions } from "../../text-option.js";

const list = (describe: string) => ({ type: "string", array: true, requiresArg: true, describe }) as const;

export const options = (parser: Argv) =>
  parser
    .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
    .options({
      ...textOptions({
        name: "The extension's name, as in LOAD <name>",
        description: "What it does, in a line",
        "ext-version": "Its version",
        license: "An SPDX id or expression",
        github: "Its repository, as owner/repo",
      }),
      maintainer: list("A GitHub handle; repeat the flag for more"),
      toolchains: list("Toolchains that the build needs, with commas between"),
      "exclude-platforms": list("Platforms not to build for, with commas between"),
      yes: { type: "boolean", alias: "y", describe: "Ask nothing, and take a default for what cannot be read" },
      "dry-run": { type: "boolean", describe: "Print the descriptor, and write nothing" },
    })
    .epilogue("A flag takes the place of what is read from the project.")
    .example("$0 init", "Read the project, and answer what is left")
    .example("$0 init --maintainer myhandle --yes", "Ask nothing");

export type InitFlags = ReturnType<typeof options> extends Argv<infer Flags> ? Flags : never;

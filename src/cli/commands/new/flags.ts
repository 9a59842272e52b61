import type { Argv } from "yargs";
import { textOption } from "../../text-option.js";

const list = (describe: string) => ({ ...textOption(describe), array: true }) as const;

export const options = (parser: Argv) =>
  parser
    .positional("dir", { type: "string", describe: "A new or empty folder (default: the extension's name)" })
    .options({
      name: textOption("The extension's name, as in LOAD <name> (default: from the folder)"),
      description: textOption("What it does, in a line"),
      "ext-version": textOption("Its first version (default: 0.1.0)"),
      license: textOption("An SPDX id or expression (default: MIT)"),
      maintainer: list("A GitHub handle; repeat the flag for more (default: from git config)"),
      github: textOption("Its repository, as owner/repo (default: the folder's origin)"),
      template: textOption("rust, c or cpp (default: rust)"),
      with: list(
        "Sample functions, with commas between: scalar, table, aggregate, cast, macro, collation (default: scalar)",
      ),
      "exclude-platforms": list("Platforms not to build for, with commas between, or none (default: MinGW for Rust)"),
      git: { type: "boolean", default: true, describe: "Run git init; --no-git does not" },
      submodules: { type: "boolean", alias: "submodule", describe: "Add the git submodules, which needs the network" },
      hook: { type: "boolean", describe: "Install a git hook that validates each commit" },
      yes: { type: "boolean", alias: "y", describe: "Ask nothing, and take the default for each flag left out" },
      "dry-run": { type: "boolean", describe: "List the files, and write nothing" },
    })
    .example("create-duckdb-ext", "Answer the questions")
    .example("create-duckdb-ext my_ext --yes", "A Rust extension with one scalar function")
    .example("create-duckdb-ext my_ext --template c --with cast", "A C extension with a cast");

export type NewFlags = ReturnType<typeof options> extends Argv<infer Flags> ? Flags : never;

import type { Argv } from "yargs";
import { releasesOption } from "../../release-option.js";
import { textOptions } from "../../text-option.js";
import { VALIDATE_FLAGS } from "../validate/flags.js";

export const options = (parser: Argv) =>
  parser
    .positional("dir", { type: "string", default: ".", describe: "The project's folder" })
    .options({
      ...textOptions({
        registry: "Your clone of the registry, which gets a new branch with one commit",
        out: "With no clone: a folder to write the entry's files in",
        ref: "The commit to submit (default: HEAD)",
        descriptor: "A description.yml to use in place of the commit's",
        "ext-version": "A version to use in place of the descriptor's",
        branch: "The new branch's name (default: from the name and the commit)",
        base: "What the new branch starts from (default: the clone's main branch)",
        remote: "The clone's remote that is your fork (default: origin)",
      }),
      duckdb: releasesOption("The DuckDB releases to submit the commit for, or all (default: the newest)"),
      preset: VALIDATE_FLAGS.preset,
      open: { type: "boolean", describe: "Push the branch, and open the pull request with gh" },
      rehearse: { type: "boolean", describe: "Run the registry's build in your fork, and open no pull request" },
      yes: { type: "boolean", alias: "y", describe: "Do not ask before pushing" },
      "dry-run": { type: "boolean", describe: "Check and show everything, and write nothing" },
    })
    .example("$0 submit --dry-run", "See what would be sent")
    .example("$0 submit --dry-run --duckdb all", "The same, for every release")
    .example("$0 submit --registry ../community-extensions --rehearse", "Get the registry's answer first")
    .example("$0 submit --registry ../community-extensions --open", "Open the pull request");

export type SubmitFlags = ReturnType<typeof options> extends Argv<infer Flags> ? Flags : never;

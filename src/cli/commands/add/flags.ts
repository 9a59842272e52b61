import type { Argv } from "yargs";

const required = (describe: string) => ({ type: "string", demandOption: true, describe }) as const;

export const options = (parser: Argv) =>
  parser
    .positional("kind", required("scalar, table, aggregate, cast, macro or collation"))
    .positional("function", required("Its name in SQL; for a cast, the name of the new type"))
    .options({
      dir: { type: "string", requiresArg: true, describe: "The project (default: the one around this folder)" },
      "dry-run": { type: "boolean", describe: "List the files, and write nothing" },
    })
    .example("$0 add scalar my_ext_shout", "One more scalar function")
    .example("$0 add table my_ext_scan --dir ../my_ext", "A table function, in another project");

export type AddFlags = ReturnType<typeof options> extends Argv<infer Flags> ? Flags : never;

import yargs, { type Argv } from "yargs";
import { UserError } from "../support/errors.js";
import { packageVersion } from "../support/package-info.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { type Command, EXIT, type Streams } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { reportFailure } from "./failure.js";

const HELP_WIDTH = 100;

const nameOf = (command: Command): string => command.usage.split(" ")[0] ?? "";

/** yargs gathers a repeated flag into an array, whatever its type. For all but list flags the last value wins. */
function keepLastValues(args: Record<string, unknown>, parser: Argv): void {
  const lists = (parser as Argv & { getOptions(): { array: string[] } }).getOptions().array;
  const isList = (key: string): boolean =>
    lists.some((list) => list.replaceAll("-", "") === key.replaceAll("-", "").toLowerCase());
  for (const [key, value] of Object.entries(args)) {
    if (key !== "_" && key !== "--" && Array.isArray(value) && !isList(key)) args[key] = value.at(-1);
  }
}

/** yargs reads `--no-name` as `false`, also for a flag that takes text. */
function refuseNegatedText(args: Record<string, unknown>, parser: Argv): void {
  const { string } = (parser as Argv & { getOptions(): { string: string[] } }).getOptions();
  const negated = string.find((name) => [args[name]].flat().includes(false));
  if (negated) throw new UserError(`--${negated} takes a value.`, "Give it one, or leave it out.");
}

async function dispatch(
  program: string,
  args: readonly string[],
  streams: Streams,
  register: (parser: Argv, add: (command: Command, usage?: string) => void) => void,
): Promise<number> {
  let chosen: (() => Promise<number>) | undefined;
  const parser: Argv = yargs()
    .scriptName(program)
    .locale("en")
    .parserConfiguration({
      "greedy-arrays": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
    })
    .middleware((parsed) => refuseNegatedText(parsed, parser), true)
    .middleware((parsed) => keepLastValues(parsed, parser), true)
    .strict()
    .version(packageVersion())
    .alias("help", "h")
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .fail((message, error) => {
      if (error instanceof UserError) throw error;
      throw new UserError(message ?? error.message, `Run ${program} --help, or add --help to a command.`);
    });
  register(parser, (command, usage = command.usage) => {
    parser.command(usage, command.summary, command.options, (parsed) => {
      chosen = () => command.run(parsed, streams);
    });
  });
  try {
    await parser.parseAsync([...args], {}, (_error, _parsed, output) => {
      if (output) streams.stdout.write(`${output}\n`);
    });
    return chosen ? await chosen() : EXIT.ok;
  } catch (error) {
    return reportFailure(error, streams.stderr);
  }
}

/** Runs `duckext`, and returns the exit code. */
export async function main(args: readonly string[], streams: Streams): Promise<number> {
  const names = [...COMMANDS.map(nameOf), "completion", "help"];
  const [first] = args;
  if (first !== undefined && !first.startsWith("-") && !names.includes(first)) {
    const meant = closest(first, names);
    const help = meant ? `Did you mean \`duckext ${meant}\`?` : "Run duckext --help for the list.";
    return reportFailure(new UserError(`There is no command ${quote(first)}.`, help), streams.stderr);
  }
  return dispatch("duckext", args, streams, (parser, add) => {
    for (const command of COMMANDS) add(command);
    parser
      .usage("$0 <command>\n\nCreate, validate, test and submit DuckDB community extensions.")
      .completion("completion", "Print a completion script for bash or zsh")
      .demandCommand(1, "Name a command, such as `duckext validate`.")
      .example("$0 new my_ext", "Start an extension")
      .example("$0 validate", "Check the extension in this folder");
  });
}

/** Runs `create-duckdb-ext`, which is `duckext new` under another name. */
export async function mainCreate(args: readonly string[], streams: Streams): Promise<number> {
  return dispatch("create-duckdb-ext", args, streams, (_parser, add) => {
    for (const command of COMMANDS) if (nameOf(command) === "new") add(command, command.usage.replace("new", "$0"));
  });
}

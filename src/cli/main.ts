import yargs, { type Argv } from "yargs";
import { UserError } from "../support/errors.js";
import { packageVersion } from "../support/package-info.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { widthOf } from "../support/wrap.js";
import { markOperands, tidyArguments } from "./arguments.js";
import { type Command, EXIT, type Streams } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { reportFailure } from "./failure.js";

const ABOUT =
  "Create, validate, test and submit DuckDB community extensions. " +
  '"The registry" is duckdb/community-extensions on GitHub, which builds and publishes them. ' +
  '"The descriptor" is the file description.yml, which tells it what to build.';

const nameOf = (command: Command): string => command.usage.split(" ")[0] ?? "";

function firstExample(command: Command): string | undefined {
  const examples: string[] = [];
  const parser: Argv = Object.assign(yargs(), {
    example(text: string) {
      examples.push(text.replace("$0", "duckext"));
      return parser;
    },
  });
  command.options(parser);
  return examples[0];
}

function missingArguments(command: Command, given: number): UserError {
  const missing = command.usage.match(/<\w+>/g)?.slice(given) ?? [];
  return new UserError(
    `\`duckext ${command.usage}\` is missing ${missing.join(" and ")}.`,
    `For example: ${firstExample(command) ?? `duckext ${nameOf(command)} --help`}`,
  );
}

/** Beside its description, a long example would be broken over two lines, and could not be copied. */
function withStackedExamples(parser: Argv): Argv {
  const example = parser.example.bind(parser);
  return Object.assign(parser, {
    example: (command: string, description: string) => example(`# ${description}\n${command}`, ""),
  });
}

async function dispatch(
  program: string,
  args: readonly string[],
  streams: Streams,
  register: (parser: Argv, add: (command: Command, usage?: string) => void) => void,
): Promise<number> {
  let chosen: (() => Promise<number>) | undefined;
  const parser: Argv = withStackedExamples(yargs())
    .scriptName(program)
    .locale("en")
    .parserConfiguration({
      "greedy-arrays": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
    })
    .middleware((parsed) => tidyArguments(parsed, parser), true)
    .strict()
    .version(packageVersion())
    .alias("help", "h")
    .alias("version", "V")
    .wrap(widthOf(streams.stdout))
    .fail((message, error) => {
      if (error instanceof UserError) throw error;
      const given = /^Not enough non-option arguments: got (\d+)/.exec(message ?? "")?.[1];
      const command = COMMANDS.find((each) => nameOf(each) === args[0]);
      if (given && command) throw missingArguments(command, Number(given));
      throw new UserError(message ?? error.message, `Run ${program} --help, or add --help to a command.`);
    });
  register(parser, (command, usage = command.usage) => {
    parser.command(usage, command.summary, command.options, (parsed) => {
      chosen = () => command.run(parsed, streams);
    });
  });
  try {
    await parser.parseAsync(markOperands(args), {}, (_error, _parsed, output) => {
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
  const [first, topic] = args;
  if (first === undefined) {
    // Naming no command has always been wrong usage, which a script may count on.
    await main(["--help"], streams);
    streams.stderr.write("\nName a command, such as `duckext validate`.\n");
    return EXIT.usage;
  }
  if (first === "help") return main(topic === undefined ? ["--help"] : [topic, "--help"], streams);
  if (!first.startsWith("-") && !names.includes(first)) {
    const meant = closest(first, names);
    const help = meant ? `Did you mean \`duckext ${meant}\`?` : "Run duckext --help for the list.";
    return reportFailure(new UserError(`There is no command ${quote(first)}.`, help), streams.stderr);
  }
  return dispatch("duckext", args, streams, (parser, add) => {
    for (const command of COMMANDS) add(command);
    parser
      .usage(`$0 <command>\n\n${ABOUT}`)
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

// Where yargs reads arguments otherwise than users expect.
import type { Argv } from "yargs";
import { UserError } from "../support/errors.js";

/** No real argument holds it. */
const OPERAND_MARK = "\0";

/** yargs keeps what follows `--` from the positionals. Marked, each is taken for one, whatever it starts with. */
export function markOperands(args: readonly string[]): string[] {
  const dashes = args.indexOf("--");
  return dashes < 0
    ? [...args]
    : [...args.slice(0, dashes), ...args.slice(dashes + 1).map((text) => OPERAND_MARK + text)];
}

function unmarkOperands(args: Record<string, unknown>): void {
  const unmarked = (value: unknown): unknown => (typeof value === "string" ? value.replace(OPERAND_MARK, "") : value);
  for (const [key, value] of Object.entries(args))
    args[key] = Array.isArray(value) ? value.map(unmarked) : unmarked(value);
}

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

export function tidyArguments(args: Record<string, unknown>, parser: Argv): void {
  unmarkOperands(args);
  refuseNegatedText(args, parser);
  keepLastValues(args, parser);
}

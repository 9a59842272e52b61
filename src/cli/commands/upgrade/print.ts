import { RELEASE_LINES, type ReleaseLine } from "../../../ecosystem/releases.js";
import { portablePath } from "../../../report/paths.js";
import { styleFor } from "../../../support/style.js";
import { inert, plural, printable, shellQuote } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { commandsForMake, linesServed } from "../../../upgrade/follow-up.js";
import type { Left } from "../../../upgrade/left.js";
import type { Plan } from "../../../upgrade/plan.js";
import type { Output } from "../../command.js";

const AND = new Intl.ListFormat("en-GB");

const prose = (output: Output, text: string, lead = ""): string =>
  wrap(printable(text.trim().replace(/\s+/g, " ")), widthOf(output), lead);

const shown = (path: string): string => inert(printable(portablePath(path)));

export function printChanges({ changes, after: { release } }: Plan, dryRun: boolean, output: Output): void {
  const style = styleFor(output);
  const headline = `${dryRun ? "Would change" : style.green("Changed")} ${plural(changes.length, "file")}`;
  const lines = changes.flatMap(({ path, before, summaries }) => [
    `  ${style.bold(shown(path))}${before ? "" : " (new)"}`,
    ...[...summaries].map((summary) => prose(output, summary, "    ")),
  ]);
  const none = `There is no edit to make for DuckDB ${release}.`;
  output.write(`${changes.length === 0 ? none : [`${headline} for DuckDB ${release}:`, ...lines].join("\n")}\n`);
}

function describeLeft(left: readonly Left[], output: Output): string {
  const style = styleFor(output);
  const items = left.map(({ file, line, message, cure = "unknown to duckext." }) => {
    const place = file === undefined ? [] : [style.bold(`${shown(file)}${line ? `:${line}` : ""}`)];
    return [...place, prose(output, message, "  "), prose(output, cure, `  ${style.cyan("cure")}: `)].join("\n");
  });
  return [style.yellow(`Left for you (${left.length}):`), ...items].join("\n\n");
}

const keysOf = (lines: readonly ReleaseLine[]): string => AND.format(lines.map(({ refKey }) => `\`${refKey}\``));

/** Which lines the result is for, and what the descriptor should pin. */
function describeLines({ after }: Plan): string | undefined {
  const served = linesServed(after);
  if (served?.length) {
    const others = RELEASE_LINES.filter((line) => !served.includes(line));
    const releases = AND.format(served.map(({ duckdb }) => duckdb));
    const how =
      others.length > 0
        ? `Leave ${keysOf(others)} on an earlier commit, or unset.`
        : "`duckext submit --duckdb all` does that.";
    const tries = served.length > 1 ? " `duckext test --duckdb all` tries each line." : "";
    return `The binary serves DuckDB ${releases}.${tries} Pin ${keysOf(served)} to the new commit in the registry. ${how}`;
  }
  if (after.project.flavour !== "cpp") return undefined;
  const previous = RELEASE_LINES[RELEASE_LINES.indexOf(after.line) + 1];
  const also = previous && ` Pin ${keysOf([previous])} too if \`duckext test --duckdb ${previous.duckdb}\` passes.`;
  return `Pin ${keysOf([after.line])} to the new commit in the registry.${also ?? ""}`;
}

function describeCommands(plan: Plan, output: Output): string | undefined {
  const commands = commandsForMake(plan).map((words) => printable(words.map((word) => shellQuote(word)).join(" ")));
  if (commands.length === 0) return undefined;
  return ["Before you next build with make, run:", ...commands.map((line) => `  ${styleFor(output).cyan(line)}`)].join(
    "\n",
  );
}

export function printOutcome(plan: Plan, left: readonly Left[], tested: boolean, output: Output): void {
  const { release } = plan.after;
  const lines = left.length === 0 && describeLines(plan);
  const verdict = tested
    ? `Nothing is left: it builds, and passes its tests, on DuckDB ${release}.`
    : "Reading finds nothing left, but nothing was compiled. Run `duckext test` next.";
  const blocks = [
    describeCommands(plan, output),
    lines && prose(output, lines),
    left.length > 0 ? describeLeft(left, output) : prose(output, verdict),
  ];
  output.write(`\n${blocks.filter(Boolean).join("\n\n")}\n`);
}

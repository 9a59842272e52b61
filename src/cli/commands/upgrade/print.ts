import { RELEASE_LINES, type ReleaseLine } from "../../../ecosystem/releases.js";
import { portablePath } from "../../../report/paths.js";
import { host } from "../../../support/host.js";
import { styleFor } from "../../../support/style.js";
import { inert, plural, printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { commandsForMake, linesServed } from "../../../upgrade/follow-up.js";
import type { Left } from "../../../upgrade/left.js";
import type { Plan } from "../../../upgrade/plan.js";
import { seriesOf } from "../../../upgrade/steps/pins.js";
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
  const alike = new Map<string, Left[]>();
  for (const each of left) {
    const key = `${each.message} ${each.cure}`;
    alike.get(key)?.push(each) ?? alike.set(key, [each]);
  }
  const items = [...alike.values()].map((group) => {
    const { message = "", cure = "duckext knows none. Compare this place with DuckDB's new headers." } = group[0] ?? {};
    const places = group.flatMap(({ file, line }) =>
      file === undefined ? [] : style.bold(`${shown(file)}${line ? `:${line}` : ""}`),
    );
    return [...places, prose(output, message, "  "), prose(output, cure, `  ${style.cyan("cure")}: `)].join("\n");
  });
  return [style.yellow(`Left for you (${left.length}):`), ...items].join("\n\n");
}

const keysFor = (lines: readonly ReleaseLine[]): string =>
  AND.format(lines.map(({ refKey, duckdb }) => `\`repo.${refKey}\` (DuckDB ${seriesOf(duckdb).slice(1)})`));

/** Which releases the result is for, and what to tell the registry. */
function describeReleases({ after }: Plan): string | undefined {
  const { project, line, release } = after;
  const served = project.flavour === "cpp" ? [line] : linesServed(after);
  if (!served?.length) return undefined;
  const publish = `To publish it, commit the changes and set ${keysFor(served)} in the registry's description.yml to that commit.`;
  if (project.flavour === "cpp") {
    const previous = RELEASE_LINES[RELEASE_LINES.indexOf(line) + 1];
    return previous
      ? `${publish} If \`duckext test --duckdb ${previous.duckdb}\` passes too, do the same for ${keysFor([previous])}.`
      : publish;
  }
  const tiedTo = project.abiType === "C_STRUCT_UNSTABLE" ? project.targetVersion : undefined;
  const releases = AND.format(served.map((each) => tiedTo ?? (each === line ? release : each.duckdb)));
  const tries = served.length > 1 ? " `duckext test --duckdb all` tries each." : "";
  const others = RELEASE_LINES.filter((each) => !served.includes(each));
  const rest =
    others.length > 0
      ? `Leave ${keysFor(others)} on an earlier commit, or unset.`
      : "`duckext submit --duckdb all` does that.";
  return `The extension loads in DuckDB ${releases}.${tries} ${publish} ${rest}`;
}

function describeCommands(plan: Plan, output: Output): string | undefined {
  const commands = commandsForMake(plan).map((words) =>
    printable(words.map((word) => host.shellQuote(word)).join(" ")),
  );
  if (commands.length === 0) return undefined;
  return ["Before you next build with make, run:", ...commands.map((line) => `  ${styleFor(output).cyan(line)}`)].join(
    "\n",
  );
}

export function printOutcome(plan: Plan, left: readonly Left[], tested: boolean, output: Output): void {
  const { release } = plan.after;
  const lines = left.length === 0 && describeReleases(plan);
  const unproven =
    plan.after.project.flavour === "cpp"
      ? "Nothing was compiled, so more may be found. Without --dry-run and --no-test, `duckext upgrade` also mends what the compiler points at."
      : "Nothing was compiled, so more may be found. Run `duckext test` next.";
  const verdict = tested
    ? `Nothing is left: it builds, and passes its tests, on DuckDB ${release}.`
    : `Reading the sources finds nothing left. ${unproven}`;
  const blocks = [
    describeCommands(plan, output),
    lines && prose(output, lines),
    left.length > 0 ? describeLeft(left, output) : prose(output, verdict),
    left.length > 0 && !tested && prose(output, unproven),
  ];
  output.write(`\n${blocks.filter(Boolean).join("\n\n")}\n`);
}

import { join } from "node:path";
import { type Addition, planAddition, writeAddition } from "../../../scaffold/add-function.js";
import { openExisting } from "../../../scaffold/existing-project.js";
import type { StarterKind } from "../../../scaffold/starters.js";
import { findKind } from "../../../scaffold/templates/index.js";
import { type Style, styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { EXIT, type Streams } from "../../command.js";
import { warn, warnOf } from "../../warn.js";
import type { AddFlags } from "./flags.js";

const NOUNS: Partial<Record<StarterKind, string>> = { cast: "type", macro: "macro", collation: "collation" };

function describeAddition(dir: string, { created, changed, manual }: Addition, style: Style): string[] {
  const shown = (path: string): string => printable(join(dir, path));
  return [
    ...created.map(({ path }) => `  new      ${shown(path)}`),
    ...changed.map(({ path }) => `  changed  ${shown(path)}`),
    ...(manual.length > 0 ? ["", style.yellow("Add these lines yourself:")] : []),
    ...manual.flatMap(({ file, line, reason }) => [
      `  ${shown(file)} was not edited, as ${reason}`,
      `    ${style.cyan(line)}`,
    ]),
    "",
    "It is working sample code to replace with your own. Also replace the TODO that describes it.",
  ];
}

export async function runAdd(flags: AddFlags, { stdout, stderr }: Streams): Promise<number> {
  const project = openExisting(flags.dir);
  const kind = findKind(project.template, flags.kind);
  const addition = planAddition(project, kind, flags.function);
  warnOf(addition.problems, stderr);
  if (!flags["dry-run"]) await writeAddition(project.dir, addition);
  const style = styleFor(stdout);
  const headline = `${flags["dry-run"] ? "Would add" : style.green("Added")} the ${NOUNS[kind] ?? `${kind} function`} ${flags.function}:`;
  stdout.write(`${[headline, ...describeAddition(project.dir, addition, style)].join("\n")}\n`);
  if (addition.advice) warn(addition.advice, stderr);
  return EXIT.ok;
}

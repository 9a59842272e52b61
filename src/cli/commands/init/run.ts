import { basename, join, resolve } from "node:path";
import { meantItems } from "../../../fields/list.js";
import { toExtensionName } from "../../../fields/name.js";
import { validateToolchains } from "../../../fields/toolchain.js";
import { detectValues } from "../../../init/detect.js";
import { projectWithoutDescriptor } from "../../../init/place.js";
import { type DescriptorValues, renderDescriptor } from "../../../init/render.js";
import { findRoot } from "../../../project/find-root.js";
import { optionProblems, refuseErrors } from "../../../scaffold/checks.js";
import { lineEndOfProject, withLineEnd } from "../../../scaffold/line-ends.js";
import { readSurroundings } from "../../../scaffold/surroundings.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable, quote } from "../../../support/text.js";
import { allOrNothing } from "../../../support/transaction.js";
import { EXIT, type Streams } from "../../command.js";
import { warn } from "../../warn.js";
import { missingFlags } from "../new/answers.js";
import type { InitFlags } from "./flags.js";

function valuesOfFlags(flags: InitFlags): Partial<DescriptorValues> {
  // yargs reads `--no-toolchains` as `[false]`, which stands for none.
  const items = (typed: string[] | undefined) => typed && [...new Set(typed.filter(Boolean).flatMap(meantItems))];
  const values = {
    name: flags.name,
    description: flags.description,
    version: flags["ext-version"],
    license: flags.license,
    github: flags.github,
    maintainers: flags.maintainer?.filter(Boolean),
    toolchains: items(flags.toolchains),
    excludedPlatforms: items(flags["exclude-platforms"]),
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

async function askTheRest(values: DescriptorValues, dir: string): Promise<DescriptorValues> {
  const prompts = await import("../new/prompts.js");
  const name = values.name ?? (await prompts.askName(toExtensionName(basename(resolve(dir))), values.github, () => {}));
  return { ...values, ...(await prompts.askForDescriptor(values, name, dir, readSurroundings(dir))), name };
}

function completeWithoutAsking(values: DescriptorValues, flags: InitFlags): DescriptorValues {
  const { maintainer } = readSurroundings(flags.dir);
  const complete = { ...values, maintainers: values.maintainers ?? (maintainer ? [maintainer] : undefined) };
  const missing = missingFlags(complete);
  if (missing.length === 0 || flags.yes) return complete;
  throw new UserError(
    `There is no terminal to ask in, and the project does not tell these: ${missing.join(", ")}.`,
    "Give those flags, or add --yes and fill the values in afterwards.",
  );
}

export async function runInit(typed: InitFlags, { stdout, stderr }: Streams): Promise<number> {
  const flags = { ...typed, dir: findRoot(typed.dir) };
  const given = valuesOfFlags(flags);
  const { project, path } = projectWithoutDescriptor(flags.dir);
  const detected = detectValues(project, flags.dir);
  refuseErrors([
    ...optionProblems({ ...given, github: given.github ?? detected.values.github }),
    ...validateToolchains(given.toolchains?.join(";") ?? "").problems,
  ]);
  for (const [key, source] of Object.entries(detected.sources)) {
    const value = detected.values[key as keyof typeof detected.sources];
    if (!(key in given)) stderr.write(`Read ${key} ${quote(value ?? "")} from ${source}.\n`);
  }

  const known = { ...detected.values, ...given };
  const interactive = !flags.yes && process.stdin.isTTY === true && stderr.isTTY === true;
  const values = interactive ? await askTheRest(known, flags.dir) : completeWithoutAsking(known, flags);
  if (values.name === undefined)
    throw new UserError("Nothing in the project names the extension.", "Give the name, as in --name my_ext.");
  const unanswered = missingFlags(values).map((flag) => flag.replace(/^--(?:ext-)?/, ""));
  if (unanswered.length > 0)
    warn(`The project does not tell these, so fill them in: ${unanswered.join(", ")}.`, stderr);
  for (const { severity, message, help } of optionProblems(values))
    if (severity !== "note") warn(`${message} ${help}`, stderr);

  const text = renderDescriptor(values.name, values);
  const target = join(flags.dir, path);
  if (flags["dry-run"]) {
    stderr.write(`Would write ${quote(target)}:\n`);
    stdout.write(text);
    return EXIT.ok;
  }
  await allOrNothing(({ create }) => create(target, withLineEnd(text, lineEndOfProject(flags.dir))));
  const style = styleFor(stdout);
  stdout.write(`${style.green("Wrote")} ${quote(target)} for ${printable(values.name)}.\n\nNext steps:\n`);
  stdout.write("  Add `hello_world` and `extended_description` under `docs:`, for the extension's page\n");
  stdout.write(`  ${style.cyan("duckext validate")}\n  ${style.cyan("duckext submit --dry-run")}\n`);
  return EXIT.ok;
}

import { meantItems } from "../../../fields/list.js";
import type { GitSetup } from "../../../scaffold/create-project.js";
import type { ScaffoldOptions } from "../../../scaffold/options.js";
import { DEFAULTS, defaultsFor, type ProjectPlan } from "../../../scaffold/plan.js";
import { STARTER_KINDS } from "../../../scaffold/starters.js";
import { findKind, findTemplate } from "../../../scaffold/templates/index.js";
import { UserError } from "../../../support/errors.js";
import { host } from "../../../support/host.js";
import type { NewFlags } from "./flags.js";

export interface Setup extends GitSetup {
  hook: boolean;
}

/** What the user has said so far, by flag or at a prompt. */
export type Answers = Partial<ScaffoldOptions & Setup>;

/** The answers that no default can stand in for unless `--yes` allows it. */
const NEEDED_FLAGS = {
  name: "--name",
  description: "--description",
  version: "--ext-version",
  license: "--license",
  maintainers: "--maintainer",
  github: "--github",
} as const;

const NONE = "none";

/** yargs reads `--no-name` as `false`, whatever the flag's type. */
function refuseNegatedValues(flags: NewFlags): void {
  const takingValues = [...Object.values(NEEDED_FLAGS), "--template", "--with", "--exclude-platforms"];
  const negated = takingValues.find((flag) => [flags[flag.slice(2) as keyof NewFlags]].flat().includes(false));
  if (negated)
    throw new UserError(`${negated} takes a value, and cannot be turned off.`, "Give it a value, or omit it.");
}

function starterKinds(typed: readonly string[], templateId: string | undefined): Answers["starters"] {
  const items = typed.flatMap(meantItems);
  if (items.length === 0)
    throw new UserError("--with names no kind of function.", `Choose from: ${STARTER_KINDS.join(", ")}.`);
  // With no template yet, the prompt offers those that can have these kinds.
  return items.map(
    (item) =>
      (templateId === undefined ? STARTER_KINDS.find((kind) => kind === item) : undefined) ??
      findKind(findTemplate(templateId ?? DEFAULTS.template), item),
  );
}

export function answersOfFlags(flags: NewFlags): Answers {
  refuseNegatedValues(flags);
  if (flags.dir === "") throw new UserError("The folder's name is empty.", "Name a folder, or `.` for this one.");
  const needsGit = (["submodules", "hook"] as const).find((flag) => flags[flag]);
  if (needsGit && !flags.git) {
    throw new UserError(`--${needsGit} needs a git repository.`, "Leave out either it or --no-git.");
  }
  return {
    name: flags.name,
    description: flags.description,
    version: flags["ext-version"],
    license: flags.license,
    maintainers: flags.maintainer,
    github: flags.github,
    template: flags.template === undefined ? undefined : findTemplate(flags.template).id,
    starters: flags.with && starterKinds(flags.with, flags.template),
    excludedPlatforms: flags["exclude-platforms"]?.flatMap(meantItems).filter((item) => item !== NONE),
    git: flags.git,
    submodules: flags.submodules,
    hook: flags.hook,
  };
}

export function missingFlags(answers: Answers): string[] {
  return Object.entries(NEEDED_FLAGS)
    .filter(([key]) => answers[key as keyof Answers] === undefined)
    .map(([, flag]) => flag);
}

function flagValues(plan: ProjectPlan): [flag: string, value: string][] {
  return [
    ["template", plan.template.id],
    ["with", plan.starters.map(({ kind }) => kind).join(",")],
    ["description", plan.description],
    ["ext-version", plan.version],
    ["license", plan.license],
    ...plan.maintainers.map((handle): [string, string] => ["maintainer", handle]),
    ["github", plan.github],
    ["exclude-platforms", plan.excludedPlatforms.join(",") || NONE],
  ];
}

/** The shortest command that gives the same project with no questions. */
export function repeatCommand(dir: string, plan: ProjectPlan, setup: Setup): string {
  const { name, template } = plan;
  const usual = new Map(flagValues(defaultsFor(name, template))).set("template", DEFAULTS.template);
  const values = flagValues(plan).filter(([flag, value]) => value !== usual.get(flag));
  const switches = { "--no-git": !setup.git, "--submodules": setup.submodules, "--hook": setup.hook, "--yes": true };
  return [
    `create-duckdb-ext ${host.shellQuote(dir)}`,
    ...(dir === name ? [] : [`--name=${name}`]),
    ...values.map(([flag, value]) => `--${flag}=${host.shellQuote(value)}`),
    ...Object.entries(switches).flatMap(([flag, on]) => (on ? flag : [])),
  ].join(" ");
}

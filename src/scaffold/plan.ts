import { PLACEHOLDER_MAINTAINER, placeholderRepository } from "../ecosystem/placeholders.js";
import { UserError } from "../support/errors.js";
import { optionProblems, refuseErrors } from "./checks.js";
import type { ScaffoldOptions } from "./options.js";
import { type StarterFunction, starterFunction } from "./starters.js";
import type { Template } from "./templates/definition.js";
import { findKind, findTemplate } from "./templates/index.js";

export interface ProjectPlan extends Required<Omit<ScaffoldOptions, "template" | "starters">> {
  template: Template;
  starters: StarterFunction[];
}

export const DEFAULTS = {
  description: (name: string): string => `The ${name} extension for DuckDB`,
  version: "0.1.0",
  license: "MIT",
  ref: "main",
  template: "rust",
  starters: ["scalar"],
  excludedPlatforms: ({ exclusion }: Template): string[] => (exclusion ? [exclusion.platform] : []),
} as const;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

/** What a project gets when only its name and template are given. */
export function defaultsFor(name: string, template: Template): ProjectPlan {
  return {
    name,
    description: DEFAULTS.description(name),
    version: DEFAULTS.version,
    license: DEFAULTS.license,
    maintainers: [PLACEHOLDER_MAINTAINER],
    github: placeholderRepository(name),
    ref: DEFAULTS.ref,
    excludedPlatforms: DEFAULTS.excludedPlatforms(template),
    template,
    starters: DEFAULTS.starters.map((kind) => starterFunction(name, kind)),
    year: new Date().getFullYear(),
  };
}

export function planProject(options: ScaffoldOptions): ProjectPlan {
  const { name } = options;
  if (typeof name !== "string") throw new UserError("The extension has no name.", "Give the `name` option.");
  refuseErrors(optionProblems(options));
  const template = findTemplate(options.template ?? DEFAULTS.template);
  const usual = defaultsFor(name, template);
  const starters = distinct(options.starters ?? []).map((kind) => starterFunction(name, findKind(template, kind)));
  return {
    name,
    description: options.description ?? usual.description,
    version: options.version ?? usual.version,
    license: options.license ?? usual.license,
    maintainers: options.maintainers?.length ? distinct(options.maintainers) : usual.maintainers,
    github: options.github ?? usual.github,
    ref: options.ref ?? usual.ref,
    excludedPlatforms: distinct(options.excludedPlatforms ?? usual.excludedPlatforms),
    template,
    starters: starters.length > 0 ? starters : usual.starters,
    year: options.year ?? usual.year,
  };
}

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
} as const;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

export function planProject(options: ScaffoldOptions): ProjectPlan {
  const { name } = options;
  if (typeof name !== "string") throw new UserError("The extension has no name.", "Give the `name` option.");
  refuseErrors(optionProblems(options));
  const template = findTemplate(options.template ?? DEFAULTS.template);
  const kinds = distinct(options.starters?.length ? options.starters : DEFAULTS.starters);
  return {
    name,
    description: options.description ?? DEFAULTS.description(name),
    version: options.version ?? DEFAULTS.version,
    license: options.license ?? DEFAULTS.license,
    maintainers: options.maintainers?.length ? distinct(options.maintainers) : [PLACEHOLDER_MAINTAINER],
    github: options.github ?? placeholderRepository(name),
    ref: options.ref ?? DEFAULTS.ref,
    excludedPlatforms: distinct(options.excludedPlatforms ?? []),
    template,
    starters: kinds.map((kind) => starterFunction(name, findKind(template, kind))),
    year: options.year ?? new Date().getFullYear(),
  };
}

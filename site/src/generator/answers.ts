import { PLACEHOLDER_MAINTAINER, placeholderRepository } from "../../../src/ecosystem/placeholders.js";
import type { Problem } from "../../../src/fields/problem.js";
import { optionProblems } from "../../../src/scaffold/checks.js";
import type { ScaffoldOptions } from "../../../src/scaffold/options.js";
import { DEFAULTS } from "../../../src/scaffold/plan.js";
import type { StarterKind } from "../../../src/scaffold/starters.js";
import type { TemplateId } from "../../../src/scaffold/templates/definition.js";
import { findTemplate, offeredKinds } from "../../../src/scaffold/templates/index.js";

export const MAX_ANSWER_LENGTH = 1000;

interface TextField {
  label: string;
  hint?: string;
  /** What an empty field stands for. */
  usual(name: string): string;
}

export const TEXT_FIELDS = {
  name: { label: "Name", hint: "What users will type after INSTALL and LOAD.", usual: () => "my_ext" },
  description: { label: "Description", usual: DEFAULTS.description },
  maintainers: {
    label: "Maintainers",
    hint: "GitHub handles, with commas between them.",
    usual: () => PLACEHOLDER_MAINTAINER,
  },
  github: { label: "GitHub repository", usual: placeholderRepository },
  version: { label: "Version", usual: () => DEFAULTS.version },
  license: {
    label: "Licence",
    hint: "An SPDX id or expression, such as MIT OR Apache-2.0.",
    usual: () => DEFAULTS.license,
  },
} satisfies Record<string, TextField>;

export type TextKey = keyof typeof TEXT_FIELDS;

export interface Answers {
  texts: Partial<Record<TextKey, string>>;
  template: TemplateId;
  kinds: StarterKind[];
  /** Until the user chooses, the template's own. */
  excluded?: string[];
}

export function optionsOf({ texts, template, kinds, excluded }: Answers) {
  const given = (key: TextKey): string | undefined => texts[key]?.trim() || undefined;
  const chosen = findTemplate(template);
  const starters = offeredKinds(chosen).filter((kind) => kinds.includes(kind));
  return {
    name: given("name") ?? TEXT_FIELDS.name.usual(),
    description: given("description"),
    maintainers: given("maintainers")
      ?.split(",")
      .flatMap((handle) => handle.trim().replace(/^@/, "") || []),
    github: given("github"),
    version: given("version"),
    license: given("license"),
    template,
    starters: starters.length > 0 ? starters : [...DEFAULTS.starters],
    excludedPlatforms: excluded ?? DEFAULTS.excludedPlatforms(chosen),
  } satisfies ScaffoldOptions;
}

/** What the command would say of one answer. A taken name is fine for the repository that holds it. */
export function problemsOf(options: ScaffoldOptions, key: keyof ScaffoldOptions): Problem[] {
  if (key !== "name") return optionProblems({ [key]: options[key] });
  return optionProblems({ name: options.name, github: options.github }).filter(({ rule }) => rule.startsWith("name/"));
}

import { basename, resolve } from "node:path";
import { isOptIn, PLATFORMS } from "../../../ecosystem/platforms.js";
import { RELEASE_LINES } from "../../../ecosystem/releases.js";
import { optionProblems } from "../../../scaffold/checks.js";
import { DEFAULTS } from "../../../scaffold/plan.js";
import { STARTERS, type StarterKind } from "../../../scaffold/starters.js";
import type { Surroundings } from "../../../scaffold/surroundings.js";
import type { TemplateId } from "../../../scaffold/templates/definition.js";
import { findTemplate, offeredKinds, TEMPLATES } from "../../../scaffold/templates/index.js";
import { UserError } from "../../../support/errors.js";
import { ask, confirm } from "../../ask.js";
import type { Answers } from "./answers.js";
import { licenseChoices } from "./license-choices.js";

/** `true`, or why the validator refuses the answer. */
function verdict(answers: Answers): true | string {
  const error = optionProblems(answers).find(({ severity }) => severity === "error");
  return error ? `${error.message} ${error.help}` : true;
}

async function askText(message: string, suggestion: string | undefined, check: (text: string) => true | string) {
  const validate = (text: string) => check(text.trim());
  return (await ask<string>({ type: "input", message, default: suggestion, validate })).trim();
}

const handlesIn = (text: string): string[] => text.split(/[,\s]+/).flatMap((word) => word.replace(/^@/, "") || []);

/** `refuseFolder` throws if the project cannot go where that name would put it. */
export function askName(
  suggestion: string | undefined,
  github: string | undefined,
  refuseFolder: (name: string) => void,
) {
  return askText("Extension name", suggestion, (name) => {
    const ofName = verdict({ name, github });
    try {
      if (ofName === true) refuseFolder(name);
      return ofName;
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  });
}

function askTemplate(wanted: readonly StarterKind[] = []): Promise<TemplateId> {
  const choices = TEMPLATES.map(({ id, summary, refusedKinds }) => ({
    value: id,
    name: `${id.padEnd(5)} ${summary}`,
    short: id,
    disabled: wanted.map((kind) => refusedKinds[kind] && `(no ${kind})`).find(Boolean) ?? false,
  }));
  return ask({ type: "select", message: "Template", choices });
}

function askStarters(template: TemplateId): Promise<StarterKind[]> {
  const choices = offeredKinds(findTemplate(template)).map((kind) => ({
    value: kind,
    name: `${kind.padEnd(10)} ${STARTERS[kind].summary}`,
    short: kind,
  }));
  return ask({
    type: "checkbox",
    message: "Starter functions",
    choices,
    default: [...DEFAULTS.starters],
    required: true,
  });
}

function askExcludedPlatforms(): Promise<string[]> {
  const choices = PLATFORMS.filter((platform) => RELEASE_LINES.some(({ duckdb }) => !isOptIn(platform, duckdb)));
  const validate = (chosen: readonly { value: unknown }[]) =>
    verdict({ excludedPlatforms: chosen.map(({ value }) => String(value)) });
  return ask({ type: "checkbox", message: "Platforms to exclude", choices, pageSize: choices.length, validate });
}

/** Asks for whatever the flags left out. */
export async function askTheRest(given: Answers, name: string, dir: string, known: Surroundings): Promise<Answers> {
  const answers = { ...given };
  answers.template ??= await askTemplate(answers.starters);
  answers.starters ??= await askStarters(answers.template);
  answers.description ??= await askText("Description", DEFAULTS.description(name), (description) =>
    verdict({ description }),
  );
  answers.version ??= await askText("Version", DEFAULTS.version, (version) => verdict({ version }));
  answers.license ??= await ask<string>({
    type: "search",
    message: "License (type to search, or write an SPDX expression)",
    source: (typed: string | undefined) => licenseChoices(typed),
    validate: (license: unknown) => verdict({ license: String(license) }),
  });
  answers.maintainers ??= handlesIn(
    await askText("Maintainers (GitHub handles, with commas between)", known.maintainer, (text) =>
      verdict({ maintainers: handlesIn(text) }),
    ),
  );
  if (answers.github === undefined) {
    const guess = `${answers.maintainers[0]}/${basename(resolve(dir))}`;
    const usable = answers.maintainers.length > 0 && verdict({ github: guess }) === true;
    const suggestion = known.github ?? (usable ? guess : undefined);
    const check = (github: string) => verdict({ name, github: github || undefined });
    answers.github = (await askText("GitHub repository (owner/repo)", suggestion, check)) || undefined;
  }
  answers.excludedPlatforms ??= await askExcludedPlatforms();
  if (answers.git) {
    answers.submodules ??= await confirm("Add the git submodules now? This needs the network.");
    answers.hook ??= await confirm("Install a git hook that validates each commit?");
  }
  return answers;
}

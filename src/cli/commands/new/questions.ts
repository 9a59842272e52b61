import { isOptIn, PLATFORMS } from "../../../ecosystem/platforms.js";
import { RELEASE_LINES } from "../../../ecosystem/releases.js";
import { optionProblems } from "../../../scaffold/checks.js";
import { DEFAULTS } from "../../../scaffold/plan.js";
import { STARTERS, type StarterKind } from "../../../scaffold/starters.js";
import { isBuiltFromSubmodule, type TemplateId } from "../../../scaffold/templates/definition.js";
import { findTemplate, offeredKinds, TEMPLATES } from "../../../scaffold/templates/index.js";
import { UserError } from "../../../support/errors.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { ask, confirm } from "../../ask.js";
import type { Answers } from "./answers.js";
import { licenseChoices } from "./license-choices.js";

/** The prompt puts `> ` before it, and would break a long line in the middle of a word. */
const refusal = (text: string): string => wrap(text, widthOf(process.stderr) - 1, "", 2);

/** `true`, or why the validator refuses the answer. */
export function verdict(answers: Answers): true | string {
  const error = optionProblems(answers).find(({ severity }) => severity === "error");
  return error ? refusal(`${error.message} ${error.help}`) : true;
}

async function askText(message: string, suggestion: string | undefined, check: (text: string) => true | string) {
  const validate = (text: string) => check(text.trim());
  return (await ask<string>({ type: "input", message, default: suggestion, validate })).trim();
}

const handlesIn = (text: string): string[] => text.split(/[,\s]+/).flatMap((word) => word.replace(/^@/, "") || []);

/** The validator only warns of a name that is no handle, as the registry takes it. At a prompt it is a slip. */
function checkHandles(text: string): true | string {
  const [problem] = optionProblems({ maintainers: handlesIn(text) });
  return problem ? refusal(`${problem.message} ${problem.help}`) : true;
}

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
      if (error instanceof UserError) return refusal(error.message);
      throw error;
    }
  });
}

function askTemplate(wanted: readonly StarterKind[] = []): Promise<TemplateId> {
  const choices = TEMPLATES.map(({ id, summary, refusedKinds }) => {
    const refused = wanted.find((kind) => refusedKinds[kind]);
    return {
      value: id,
      name: refused ? id : `${id.padEnd(5)} ${summary}`,
      short: id,
      disabled: refused ? `(no ${refused})` : false,
    };
  });
  return ask({ type: "select", message: "Template", choices });
}

function askStarters(template: TemplateId = DEFAULTS.template): Promise<StarterKind[]> {
  const choices = offeredKinds(findTemplate(template)).map((kind) => ({
    value: kind,
    name: `${kind.padEnd(10)} ${STARTERS[kind].summary}`,
    short: kind,
  }));
  const message = "Sample functions to start from";
  return ask({ type: "checkbox", message, choices, default: [...DEFAULTS.starters], required: true });
}

function askExcludedPlatforms(suggested: readonly string[] = []): Promise<string[]> {
  const choices = PLATFORMS.filter((platform) => RELEASE_LINES.some(({ duckdb }) => !isOptIn(platform, duckdb)));
  const validate = (chosen: readonly { value: unknown }[]) =>
    verdict({ excludedPlatforms: chosen.map(({ value }) => String(value)) });
  const message = "Platforms to exclude";
  return ask({ type: "checkbox", message, choices, default: [...suggested], pageSize: choices.length, validate });
}

export type Topic = Exclude<keyof Answers, "name" | "ref" | "year" | "git">;

/** Each gets the suggested answers, and those given so far. */
export const QUESTIONS: { [Key in Topic]: (suggested: Answers, given: Answers) => Promise<Answers[Key]> } = {
  template: (_, { starters }) => askTemplate(starters),
  starters: (_, { template }) => askStarters(template),
  description: ({ description }) => askText("Description", description, (text) => verdict({ description: text })),
  version: ({ version }) => askText("Version", version, (text) => verdict({ version: text })),
  license: () =>
    ask({
      type: "search",
      message: "License (search, or type an SPDX expression)",
      source: (typed: string | undefined) => licenseChoices(typed),
      validate: (license: unknown) => verdict({ license: String(license) }),
    }),
  async maintainers({ maintainers }) {
    return handlesIn(await askText("Maintainers (GitHub handles)", maintainers?.[0], checkHandles));
  },
  async github({ name, github }) {
    const check = (text: string) => verdict({ name, github: text || undefined });
    return (await askText("GitHub repository (owner/repo)", github, check)) || undefined;
  },
  excludedPlatforms: ({ excludedPlatforms }) => askExcludedPlatforms(excludedPlatforms),
  submodules: (_, { template = DEFAULTS.template }) => {
    const users = isBuiltFromSubmodule(findTemplate(template)) ? "The registry needs" : "Only make needs";
    return confirm(`Add the git submodules now? ${users} them.`);
  },
  hook: () => confirm("Install a git hook that validates each commit?"),
};

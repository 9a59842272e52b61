import { basename, resolve } from "node:path";
import { DEFAULTS } from "../../../scaffold/plan.js";
import type { Surroundings } from "../../../scaffold/surroundings.js";
import { findTemplate } from "../../../scaffold/templates/index.js";
import { printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { confirm } from "../../ask.js";
import type { Answers } from "./answers.js";
import { QUESTIONS, type Topic, verdict } from "./questions.js";

export { askName } from "./questions.js";

/** What is offered at once, with its label. */
const OFFERED = {
  version: "Version",
  license: "License",
  maintainers: "Maintainers",
  github: "Repository",
  excludedPlatforms: "Not built for",
  submodules: "Git submodules",
  hook: "Git hook",
} as const;

type Offered = keyof typeof OFFERED;

/** What each question suggests, which may follow from the answers so far. */
function suggester(name: string, dir: string, known: Surroundings): (answers: Answers) => Answers {
  return ({ template, maintainers = known.maintainer ? [known.maintainer] : [] }) => {
    const guess = `${maintainers[0]}/${basename(resolve(dir))}`;
    const isUsable = maintainers.length > 0 && verdict({ github: guess }) === true;
    return {
      name,
      description: DEFAULTS.description(name),
      version: DEFAULTS.version,
      license: DEFAULTS.license,
      maintainers,
      github: known.github ?? (isUsable ? guess : undefined),
      excludedPlatforms: template ? DEFAULTS.excludedPlatforms(findTemplate(template)) : [],
      submodules: false,
      hook: false,
    };
  };
}

async function askEach(topics: readonly Topic[], given: Answers, suggest: (answers: Answers) => Answers) {
  const answers = { ...given };
  for (const topic of topics.filter((each) => given[each] === undefined)) {
    Object.assign(answers, { [topic]: await QUESTIONS[topic](suggest(answers), answers) });
  }
  return answers;
}

function showDefaults(topics: readonly Offered[], suggested: Answers): void {
  const lines = topics.map((topic) => {
    const value = suggested[topic];
    const text = value === false ? "no" : [value ?? []].flat().join(", ") || "none";
    return wrap(printable(text), widthOf(process.stderr), `  ${OFFERED[topic].padEnd(16)}`);
  });
  process.stderr.write(`\n${lines.join("\n")}\n\n`);
}

/** Asks what matters, and offers the rest as defaults. What a flag has answered is left out. */
export async function askForProject(given: Answers, name: string, dir: string, known: Surroundings): Promise<Answers> {
  const suggest = suggester(name, dir, known);
  const mattering: Topic[] = ["template", "starters", "description"];
  const answers = await askEach(known.maintainer ? mattering : [...mattering, "maintainers"], given, suggest);
  const rest = (Object.keys(OFFERED) as Offered[])
    .filter((topic) => answers[topic] === undefined)
    .filter((topic) => answers.git || (topic !== "submodules" && topic !== "hook"));
  if (rest.length === 0) return answers;
  const suggested = suggest(answers);
  showDefaults(rest, suggested);
  if (!(await confirm("Accept these defaults?", true))) return askEach(rest, answers, suggest);
  return { ...answers, ...Object.fromEntries(rest.map((topic) => [topic, suggested[topic]])) };
}

/** For a project that exists, whose version and licence no default can stand for. */
export function askForDescriptor(given: Answers, name: string, dir: string, known: Surroundings): Promise<Answers> {
  const topics = ["description", "version", "license", "maintainers", "github", "excludedPlatforms"] as const;
  return askEach(topics, given, suggester(name, dir, known));
}

import { PASTED_NAMES, REACHES, type Reach, runsOnPasted } from "../../src/browser/reach.js";
import { NEWEST_LINE } from "../../src/ecosystem/releases.js";
import { type Impact, severityOf } from "../../src/fields/problem.js";
import { DESCRIPTOR_NAME, Descriptor } from "../../src/project/descriptor.js";
import { Project } from "../../src/project/project.js";
import { withExample } from "../../src/report/example-files.js";
import { AREAS, fileOf, givenOf, rulesIn, sidesOf } from "../../src/report/rule-docs.js";
import { onceEach } from "../../src/support/once.js";
import { firstSentence } from "../../src/support/text.js";
import { Files } from "../../src/tree/files.js";
import { memoryTree } from "../../src/tree/listed.js";
import type { Example, Rule } from "../../src/validate/check.js";
import { checkSubject } from "../../src/validate/outcome.js";
import { NO_CONFIG } from "../../src/validate/subject.js";
import { NO_TEXTS, toFragment, USUAL_FLAGS } from "../src/playground/share.js";
import { frontMatter, page } from "./markup.js";
import { textsBelow } from "./repository.js";

const MEANINGS: Record<Impact, string> = {
  blocker: "The registry's job fails, or the extension cannot be built, installed or loaded.",
  invalid: "The registry lets it through, but the value is wrong or is silently lost.",
  fragile: "It works today, but may stop working, or goes against the submission guide.",
  advice: "Nothing fails, but it is worth knowing.",
};

const NEEDS: Record<Reach, string> = {
  descriptor: "Only `description.yml`",
  "build-files": "`description.yml`, with `Cargo.toml` or the Makefile",
  repository: "The whole repository",
  history: "The repository's git history",
  remote: "GitHub, which `--online` asks",
  entry: "A checkout of the registry",
  binary: "A built extension",
};

const LANGUAGES: [file: RegExp, language: string][] = [
  [/\.ya?ml$/, "yaml"],
  [/\.toml$/, "toml"],
  [/Makefile$/, "make"],
  [/CMakeLists|\.cmake$/, "cmake"],
  [/\.json$/, "json"],
  [/\.rs$/, "rust"],
  [/\.[ch](?:pp)?$/, "c"],
];

const fenced = (text: string, language = "text"): string => `\`\`\`\`${language}\n${text}\n\`\`\`\``;
const box = (kind: string, title: string, body: string): string => `::: ${kind} ${title}\n${body}\n:::`;
const sentence = (text: string): string =>
  `${text.replace(/^(?:an?|the|no)\b/, (word) => word.charAt(0).toUpperCase() + word.slice(1))}.`;

const faultless = onceEach((flavour: Example["project"]): Record<string, string> => {
  const common = textsBelow("fixtures/projects/common");
  if (flavour) return { ...common, ...textsBelow(`fixtures/projects/${flavour}`) };
  return { [DESCRIPTOR_NAME]: common[DESCRIPTOR_NAME] ?? "" };
});

/** What the rule really says of the files of its bad example. */
function reportOf(id: string, texts: Record<string, string>, { project: flavour }: Example): string | undefined {
  const files = new Files(memoryTree(Object.entries(texts).map(([path, content]) => ({ path, content }))), "");
  const file = files.get(DESCRIPTOR_NAME);
  const descriptor = file && new Descriptor(file);
  const settings = { duckdb: NEWEST_LINE.duckdb, config: NO_CONFIG, takenNames: undefined };
  const subject = { path: ".", settings, descriptor, project: flavour && new Project(files, descriptor) };
  const found = checkSubject(subject).diagnostics.find(({ rule }) => rule === id);
  if (!found) return undefined;
  const fixes = found.fix ? "\n\n`duckext validate --fix` makes this change for you." : "";
  return `For the bad example, duckext reports:\n\n> ${found.message}\n>\n> ${found.help}${fixes}`;
}

async function playgroundLink(files: Record<string, string>): Promise<string> {
  const texts = { ...NO_TEXTS };
  for (const name of PASTED_NAMES) texts[name] = files[name] ?? "";
  return `[Try this example in the playground](/playground.md#${await toFragment({ ...USUAL_FLAGS, texts })})`;
}

/** Begins the last section, which is much the same on every page. */
export const SILENCING = "## If the rule does not fit your project";

async function rulePage(id: string, { impact, summary, example }: Rule): Promise<string> {
  const [usual, ofRegistry] = [severityOf(impact), severityOf(impact, "registry")];
  const preset = usual === ofRegistry ? "" : ` With \`--preset registry\` it is a ${ofRegistry}.`;
  const { bad, good, inWords } = sidesOf(example);
  const language = LANGUAGES.find(([file]) => file.test(fileOf(example)))?.[1];
  const side = (text: string): string => (inWords ? sentence(text) : fenced(text, language));
  const files = example.described ? undefined : withExample(faultless(example.project), example, "bad");
  return page(
    frontMatter({ aside: false }),
    `# ${id}`,
    summary,
    `- **Usual severity: ${usual}.** ${MEANINGS[impact]}${preset}\n- **What it needs to see:** ${NEEDS[REACHES.get(id) ?? "repository"]}.`,
    "## Example",
    !inWords && `${[`In \`${fileOf(example)}\``, ...givenOf(example)].join(", ")}:`,
    box("danger", "Bad", side(bad)),
    box("tip", "Good", side(good)),
    files && reportOf(id, files, example),
    files && runsOnPasted(id) && (await playgroundLink(files)),
    SILENCING,
    REACHES.get(id) !== "binary" &&
      `To silence one finding, write \`duckext-ignore: ${id}\` in a comment on its line or the line above.`,
    "To turn the rule off everywhere, put this in `.duckext.yml`. [Validation](/docs/validation.md) tells more.",
    fenced(`rules:\n  ${id}: off`, "yaml"),
  );
}

function ruleTable(area: string): string {
  const rows = rulesIn(area).map(([id, { impact, summary }]) => {
    const about = firstSentence(summary).replaceAll("|", "\\|");
    return `| [${id}](/rules/${id}.md) | ${severityOf(impact)} | ${about} |`;
  });
  return ["| Rule | Severity | About |", "| --- | --- | --- |", ...rows].join("\n");
}

/** Search should lead to a rule's own page, not to the lists that name it. */
const LIST_SETTINGS = frontMatter({ search: false, pageClass: "rule-list" });

export async function* rulePages(): AsyncGenerator<[path: string, text: string]> {
  const areas = Object.entries(AREAS);
  yield [
    "rules/index.md",
    page(
      LIST_SETTINGS,
      "# Rules",
      "`duckext validate` names a rule with each finding. Look it up here to see why it matters and what to write instead. " +
        "`duckext explain <rule>` tells you in the terminal.",
      ...areas.flatMap(([area, about]) => [`## ${area}`, about, ruleTable(area)]),
    ),
  ];
  for (const [area, about] of areas) {
    yield [`rules/${area}/index.md`, page(LIST_SETTINGS, `# Rules: ${area}`, about, ruleTable(area))];
    for (const [id, rule] of rulesIn(area)) yield [`rules/${id}.md`, await rulePage(id, rule)];
  }
}

/** For the playground's page: the rules that it cannot run, by what they need. */
export function rulesOutOfReach(): string {
  const left = [...REACHES].filter(([id]) => !runsOnPasted(id));
  const groups = Object.entries(NEEDS).flatMap(([reach, need]) => {
    const links = left.filter(([, each]) => each === reach).map(([id]) => `[${id}](/rules/${id}.md)`);
    return links.length > 0 ? box("details", `${need} (${links.length} rules)`, links.join(", ")) : [];
  });
  return page(
    `The playground runs ${REACHES.size - left.length} of the ${REACHES.size} rules. ` +
      "The others need more than you can paste, so a clean result here does not yet mean that the extension builds. " +
      "To run them, [install duckext](/overview.md#install) and run `duckext validate` in your repository. They need:",
    ...groups,
  );
}

import { severityOf } from "../fields/problem.js";
import type { Style } from "../support/style.js";
import { firstSentence } from "../support/text.js";
import { wrap } from "../support/wrap.js";
import type { Example, Rule } from "../validate/check.js";
import { RULES } from "../validate/rules/index.js";

/** The first part of a rule's id, and what its rules look at. */
export const AREAS: Readonly<Record<string, string>> = {
  yaml: "Whether the registry can read `description.yml` at all.",
  descriptor: "The keys of `description.yml`, its maintainers and its texts.",
  name: "The extension's name.",
  version: "The extension's version.",
  license: "The licence that the descriptor names, and its file.",
  platform: "The platforms that the descriptor excludes or opts in to.",
  toolchain: "The tools that the registry installs before it builds.",
  repo: "The GitHub repository, the commit to build, and its submodules.",
  cargo: "The library, dependencies and lock file of a Rust extension.",
  profile: "The release profile in `Cargo.toml`.",
  make: "The Makefile that the registry runs.",
  cmake: "The CMake and vcpkg files of a C or C++ extension.",
  workflow: "Whether your own CI builds what the registry will build.",
  tests: "The SQL tests that the registry runs.",
  source: "The entry point, and other faults in the source code.",
  portability: "What works on your machine but fails on another of the registry's platforms.",
  abi: "What depends on the DuckDB release that the extension is built for.",
  registry: "The extension's folder in the registry, and its list of functions.",
  binary: "A built extension file.",
};

export const rulesIn = (area: string): [id: string, rule: Rule][] =>
  [...RULES].filter(([id]) => id.startsWith(`${area}/`));

function severities({ impact }: Rule): string {
  const [recommended, registry] = [severityOf(impact), severityOf(impact, "registry")];
  return recommended === registry ? recommended : `${recommended}; ${registry} under --preset registry`;
}

export const fileOf = ({ file = "description.yml" }: Example): string => file;
export const givenOf = ({ given = {} }: Example): string[] =>
  Object.entries(given).flatMap(([file, text]) => (text ? `with \`${text}\` in ${file}` : []));

/** The two sides of an example, as lines. A missing file is told in words. */
export function sidesOf(example: Example): { bad: string; good: string; inWords: boolean } {
  const { bad, good, described } = example;
  if (bad !== null && good !== null) return { bad, good, inWords: described === true };
  const told = (side: string | null): string => `${side === null ? "no" : "a committed"} ${fileOf(example)}`;
  return { bad: told(bad), good: told(good), inWords: true };
}

/** Without a width, each rule has one line, for programs to search. */
export function listRules(style: Style, width: number | undefined): string {
  const rules = Object.keys(AREAS).flatMap(rulesIn);
  const longest = Math.max(...rules.map(([id]) => id.length));
  const entries = rules.map(([id, { impact, summary }]) =>
    width === undefined
      ? `${style.bold(id.padEnd(longest))}  ${severityOf(impact).padEnd(7)}  ${firstSentence(summary)}`
      : `${style.bold(id)} ${style.dim(`(${severityOf(impact)})`)}\n${wrap(firstSentence(summary), width, "    ")}`,
  );
  return `${entries.join("\n")}\n`;
}

export function explainRule(id: string, rule: Rule, style: Style, width: number): string {
  const { bad, good, inWords } = sidesOf(rule.example);
  const where = [...(inWords ? [] : [`in ${fileOf(rule.example)}`]), ...givenOf(rule.example)];
  const indented = (text: string): string => (inWords ? wrap(text, width, "    ") : text.replace(/^/gm, "    "));
  const paragraphs = [
    wrap(`${style.bold(id)} (${severities(rule)})`, width),
    wrap(rule.summary, width),
    `${wrap(`${[style.red("Bad"), ...where].join(", ")}:`, width)}\n${indented(bad)}`,
    `${style.green("Good")}:\n${indented(good)}`,
    `${wrap("To silence one finding, put this in a comment on its line or the line above:", width)}\n    duckext-ignore: ${id}`,
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

function ruleMarkdown(id: string, rule: Rule): string {
  const { bad, good, inWords } = sidesOf(rule.example);
  const signed = (sign: string, text: string): string => text.replace(/^/gm, `${sign} `);
  const where = [`In \`${fileOf(rule.example)}\``, ...givenOf(rule.example)].join(", ");
  const example = inWords
    ? `Bad: ${bad}. Good: ${good}.`
    : `${where}:\n\n\`\`\`diff\n${signed("-", bad)}\n${signed("+", good)}\n\`\`\``;
  return `### ${id}\n\n*${severities(rule)}.* ${rule.summary}${inWords ? "\n\n" : " "}${example}\n`;
}

/** All of docs/rules.md. */
export function rulesMarkdown(): string {
  const sections = Object.entries(AREAS).map(([area, about]) => {
    const rules = rulesIn(area).map(([id, rule]) => ruleMarkdown(id, rule));
    return `## ${area}\n\n${about}\n\n${rules.join("\n")}`;
  });
  return `# Rules

<!-- Written from the rules' own metadata. \`npm run generate\` rewrites it. -->

Look up a rule that \`duckext validate\` has reported here, or run \`duckext explain <rule>\`. Each rule has its usual
severity, a bad example (\`-\`) and a good one (\`+\`). [Validation](validation.md) tells how to change a severity or to
turn a rule off.

${Object.keys(AREAS)
  .map((area) => `[${area}](#${area})`)
  .join(" · ")}

${sections.join("\n")}`;
}

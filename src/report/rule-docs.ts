import { severityOf } from "../fields/problem.js";
import type { Style } from "../support/style.js";
import { firstSentence } from "../support/text.js";
import { wrap } from "../support/wrap.js";
import type { Example, Rule } from "../validate/check.js";
import { RULES } from "../validate/rules/index.js";

const AREAS =
  "yaml descriptor name version license platform toolchain repo cargo profile make cmake workflow tests source portability abi registry binary".split(
    " ",
  );
const areaOf = (id: string): string => id.slice(0, id.indexOf("/"));
const sortedRules = (): [string, Rule][] =>
  [...RULES].sort(([a], [b]) => AREAS.indexOf(areaOf(a)) - AREAS.indexOf(areaOf(b)));

function severities({ impact }: Rule): string {
  const [recommended, registry] = [severityOf(impact), severityOf(impact, "registry")];
  return recommended === registry ? recommended : `${recommended}; ${registry} under --preset registry`;
}

const fileOf = ({ file = "description.yml" }: Example): string => file;
const givenOf = ({ given = {} }: Example): string[] =>
  Object.entries(given).flatMap(([file, text]) => (text ? `with \`${text}\` in ${file}` : []));

/** The two sides of an example, as lines. A missing file is told in words. */
function sidesOf(example: Example): { bad: string; good: string; inWords: boolean } {
  const { bad, good, described } = example;
  if (bad !== null && good !== null) return { bad, good, inWords: described === true };
  const told = (side: string | null): string => `${side === null ? "no" : "a committed"} ${fileOf(example)}`;
  return { bad: told(bad), good: told(good), inWords: true };
}

/** Without a width, each rule has one line, for programs to search. */
export function listRules(style: Style, width: number | undefined): string {
  const rules = sortedRules();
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
  const sections = AREAS.map((area) => {
    const rules = sortedRules().filter(([id]) => areaOf(id) === area);
    return `## ${area}\n\n${rules.map(([id, rule]) => ruleMarkdown(id, rule)).join("\n")}`;
  });
  return `# Rules

<!-- Written from the rules' own metadata. \`npm run generate\` rewrites it. -->

Each rule is shown with its usual severity, a bad example (\`-\`) and a good one (\`+\`), both of which the tests run.
\`duckext explain <rule>\` prints the same. [Validation](validation.md) tells how severities are chosen and changed.

${AREAS.map((area) => `[${area}](#${area})`).join(" · ")}

${sections.join("\n")}`;
}

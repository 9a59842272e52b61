import { severityOf } from "../fields/problem.js";
import type { Style } from "../support/style.js";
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

export function listRules(style: Style): string {
  const rules = sortedRules();
  const width = Math.max(...rules.map(([id]) => id.length));
  return rules
    .map(
      ([id, rule]) =>
        `${style.bold(id.padEnd(width))}  ${severityOf(rule.impact).padEnd(7)}  ${rule.summary.split(/(?<=\.) (?=[A-Z`])/)[0]}\n`,
    )
    .join("");
}

export function explainRule(id: string, rule: Rule, style: Style): string {
  const { bad, good, inWords } = sidesOf(rule.example);
  const where = [...(inWords ? [] : [`in ${fileOf(rule.example)}`]), ...givenOf(rule.example)]
    .map((part) => `, ${part}`)
    .join("");
  const indented = (text: string): string => text.replace(/^/gm, "    ");
  return (
    `${style.bold(id)} (${severities(rule)})\n\n${rule.summary}\n\n${style.red("Bad")}${where}:\n${indented(bad)}\n\n${style.green("Good")}:\n${indented(good)}\n\n` +
    `To silence one finding, put \`duckext-ignore: ${id}\` in a comment on its line or the line above.\n`
  );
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

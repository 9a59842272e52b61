import { quote, withoutLastBreaks } from "../support/text.js";
import { type Problem, problem } from "./problem.js";

/** The items that the author meant, whatever they put between them. */
export function meantItems(list: string): string[] {
  return list.split(/[;,\s]+/).filter(Boolean);
}

/** The items as the registry sees them: split at semicolons, and not trimmed. A last line end is harmless. */
export function effectiveItems(list: string): string[] {
  return withoutLastBreaks(list).split(";").filter(Boolean);
}

/** What can be wrong with any semicolon-separated list, apart from its items. */
export function listProblems(area: "platform" | "toolchain", list: string, consequence: string): Problem[] {
  const items = meantItems(list);
  const problems: Problem[] = [];
  const unmatched = effectiveItems(list).find((item) => item.trim() !== "" && /[,\s]/.test(item));
  if (unmatched !== undefined) {
    const replacement = items.join(";");
    const message = `Only a bare \`;\` separates items, so ${quote(unmatched)} ${consequence}.`;
    problems.push(problem(`${area}/separator`, message, `Write ${quote(replacement)}.`, { replacement }));
  }
  const seen = new Set<string>();
  for (const item of new Set(items.filter((each) => seen.has(each) || !seen.add(each)))) {
    const message = `${quote(item)} is listed twice; one of the two may have been meant as another ${area}.`;
    problems.push(problem(`${area}/repeated`, message, "Remove one.", { part: item }));
  }
  return problems;
}

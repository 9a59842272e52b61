import { PLACEHOLDER_MAINTAINER } from "../ecosystem/placeholders.js";
import { quote } from "../support/text.js";
import { type CheckResult, checked, problem } from "./problem.js";

const OWNER_AND_NAME = /^[A-Za-z0-9][\w-]{0,38}\/(?!\.{1,2}$)[\w.-]{1,100}$/;
const GITHUB_PREFIX = /^(?:(?:https?|ssh|git):\/\/)?(?:[^@/]+@)?(?:www\.)?github\.com[:/]/i;
const HANDLE = /^[A-Za-z0-9][A-Za-z0-9-]{0,38}$/;

/** The `owner/repo` that a value or a GitHub URL stands for. */
export function repositoryOf(text: string): string | undefined {
  const bare = text
    .trim()
    .replace(GITHUB_PREFIX, "")
    .replace(/\/$/, "")
    .replace(/\.git$/, "");
  return OWNER_AND_NAME.test(bare) ? bare : undefined;
}

export function validateRepository(text: string): CheckResult {
  const meant = repositoryOf(text);
  if (meant === text) {
    if (!text.startsWith(`${PLACEHOLDER_MAINTAINER}/`)) return checked();
    const message = `${quote(text)} is a placeholder, which the registry cannot clone.`;
    return checked(problem("descriptor/placeholder", message, "Write the extension's own `owner/repo`."));
  }
  const help = meant
    ? `Write ${quote(meant)}.`
    : "Write the two parts that follow github.com/, as in `myorg/duckdb-my-ext`.";
  if (meant && text === `${meant}.git`) {
    const message = `${quote(text)} ends in .git, so look-ups of the repository in GitHub's API find nothing.`;
    return checked(problem("repo/github-suffix", message, help, { replacement: meant }));
  }
  const message = `${quote(text)} is not \`owner/repo\`, so the registry cannot check the repository out.`;
  return checked(problem("repo/github-format", message, help, { replacement: meant }));
}

export function validateMaintainer(text: string): CheckResult {
  if (text === PLACEHOLDER_MAINTAINER) {
    const message = `${quote(text)} is a placeholder, and would be shown as the maintainer.`;
    return checked(problem("descriptor/placeholder", message, "Write your GitHub handle."));
  }
  if (HANDLE.test(text)) return checked();
  const bare = text
    .trim()
    .replace(GITHUB_PREFIX, "")
    .replace(/^@|\/$/g, "");
  return checked(
    problem(
      "descriptor/maintainer",
      `${quote(text)} is not a GitHub handle, so the website's link to it leads nowhere.`,
      HANDLE.test(bare) ? `Write ${quote(bare)}.` : "Write the name that follows github.com/ in the profile's address.",
    ),
  );
}

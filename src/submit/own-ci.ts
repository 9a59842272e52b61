import { UserError } from "../support/errors.js";
import { interruptibly } from "../support/interrupt.js";
import { printable, quote } from "../support/text.js";
import { GitHub } from "./github/api.js";
import { hasEnded, isSound, type Run, runsOf } from "./github/runs.js";
import { short } from "./source.js";

const TIME_LIMIT_MS = 10_000;

function outcomeOf(run: Run): string {
  if (!hasEnded(run)) return "has not ended yet";
  return run.conclusion === "cancelled" ? "was cancelled" : "did not pass";
}

/** What is wrong with the author's own CI for a commit. Nothing, when `gh` cannot tell. */
export async function ownCiWarnings(repository: string, commit: string): Promise<string[]> {
  try {
    const runs = await interruptibly((cancel) => runsOf(new GitHub(cancel, TIME_LIMIT_MS), repository, commit));
    return runs
      .filter((run) => !isSound(run))
      .map(
        (run) =>
          `Your own workflow ${quote(run.name ?? run.path)} ${outcomeOf(run)} for commit ${short(commit)}. ` +
          `Look at it before you open the pull request: ${printable(run.html_url)}`,
      );
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

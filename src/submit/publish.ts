import { UserError } from "../support/errors.js";
import { run } from "../support/process.js";
import type { Step } from "./pull-request.js";
import { Stopped } from "./stopped.js";

const TIME_LIMIT_MS = 5 * 60_000;

export function demandGh(): void {
  const ask = (...args: string[]) => run("gh", [...args, "--hostname", "github.com"], { timeoutMs: TIME_LIMIT_MS });
  // Without --active, any other account that is stale fails the check. An old gh lacks that flag.
  const status = ask("auth", "status", "--active");
  const { ok, missing, stderr } = status.stderr.includes("unknown flag") ? ask("api", "user") : status;
  if (ok) return;
  throw missing
    ? new UserError("--open needs GitHub's `gh`, which is not installed.", "Install it, or leave --open out.")
    : new UserError(`\`gh\` is not signed in to GitHub: ${stderr.trim()}`, "Run `gh auth login`, or leave --open out.");
}

/** Gives what the step printed, or how it failed. */
function runInCheckout(dir: string, [program, ...args]: Step, hasTerminal: boolean): string | { failure: string } {
  const env = { GH_PROMPT_DISABLED: "1", ...(hasTerminal ? {} : { GIT_TERMINAL_PROMPT: "0" }) };
  const { ok, timedOut, stdout } = run(program, args, {
    cwd: dir,
    env,
    showOutput: "stderr",
    timeoutMs: TIME_LIMIT_MS,
  });
  return ok ? stdout.trim() : { failure: `\`${program} ${args[0]}\` ${timedOut ? "did not end in time" : "failed"}` };
}

/** Runs the steps in the checkout, and gives what the last one printed: the pull request's address. */
export function publish(dir: string, steps: readonly Step[], hasTerminal: boolean): string {
  let printed = "";
  for (const step of steps) {
    const result = runInCheckout(dir, step, hasTerminal);
    if (typeof result !== "string") {
      throw new Stopped(
        `${result.failure}, so no pull request was opened.`,
        "The branch is ready in the checkout. Mend the cause above, and run this again.",
      );
    }
    printed = result;
  }
  return printed;
}

/** Pushes this one branch under its own name, whatever the user's settings would push or rename. */
export function pushBranch(dir: string, remote: string, branch: string, hasTerminal: boolean): void {
  const ref = `refs/heads/${branch}`;
  const result = runInCheckout(
    dir,
    ["git", "push", "--quiet", "--no-follow-tags", remote, `${ref}:${ref}`],
    hasTerminal,
  );
  if (typeof result === "string") return;
  throw new UserError(
    `${result.failure}, so no run was started.`,
    "Mend the cause above, and run this again. If the fork has a branch of this name already, give another --branch.",
  );
}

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

/** Runs the steps in the checkout, and gives what the last one printed: the pull request's address. */
export function publish(dir: string, steps: readonly Step[], hasTerminal: boolean): string {
  const env = { GH_PROMPT_DISABLED: "1", ...(hasTerminal ? {} : { GIT_TERMINAL_PROMPT: "0" }) };
  let printed = "";
  for (const [program, ...args] of steps) {
    const { ok, timedOut, stdout } = run(program, args, {
      cwd: dir,
      env,
      showOutput: "stderr",
      timeoutMs: TIME_LIMIT_MS,
    });
    if (!ok) {
      throw new Stopped(
        `\`${program} ${args[0]}\` ${timedOut ? "did not end in time" : "failed"}, so no pull request was opened.`,
        "The branch is ready in the checkout. Mend the cause above, and run this again.",
      );
    }
    printed = stdout.trim();
  }
  return printed;
}

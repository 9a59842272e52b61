import { UserError } from "./errors.js";
import { type RunOptions, type RunResult, run } from "./process.js";

/** Runs git in `dir`. It never asks for credentials, and answers in English. */
export function git(dir: string, args: readonly string[], options: RunOptions = {}): RunResult {
  return run("git", args, { ...options, cwd: dir, env: { GIT_TERMINAL_PROMPT: "0", LC_ALL: "C", ...options.env } });
}

/** What git printed, without the last line end, or `undefined` if it failed or is not installed. */
export function gitAnswer(dir: string, args: readonly string[], options?: RunOptions): string | undefined {
  const result = git(dir, args, options);
  return result.ok ? result.stdout.replace(/\r?\n$/, "") : undefined;
}

export const gitMissing = (): UserError =>
  new UserError("git is not installed.", "Install it from https://git-scm.com/downloads.");

/** For the steps that cannot go on without git. */
export function gitOrThrow(dir: string, args: readonly string[], options?: RunOptions): RunResult {
  const result = git(dir, args, options);
  if (result.missing) throw gitMissing();
  if (!result.ok) throw new UserError(`git ${args[0]} failed in ${dir}: ${result.stderr.trim()}`);
  return result;
}

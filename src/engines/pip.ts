import { runInstaller } from "../support/installer.js";
import type { RunOptions, RunResult } from "../support/process.js";
import type { Python } from "./python.js";
import { refuseUnreachable } from "./unreachable.js";

/** Installs wheels into `dir`. Nothing is compiled, and none of their code runs. It throws `IndexUnreachable`. */
export function pipInstall(
  { command }: Python,
  dir: string,
  requirements: readonly string[],
  options?: RunOptions,
): RunResult {
  // With no retry at all, pip would not say that the connection failed.
  const flags = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--retries=2"];
  const result = runInstaller(command, ["-m", "pip", "install", "--target", dir, ...flags, ...requirements], {
    ...options,
    cwd: dir,
    env: { PIP_USER: "0", PIP_REQUIRE_VIRTUALENV: "0", PIP_QUIET: "0" },
  });
  if (!result.ok) refuseUnreachable("pip", requirements.find((each) => !each.startsWith("-")) ?? "", result.stderr);
  return result;
}

export const pipFailure = ({ stderr }: RunResult): string => stderr.trim().split(/\r?\n/).at(-1) ?? "";

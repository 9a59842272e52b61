import { type RunOptions, type RunResult, run } from "../support/process.js";

export interface Python {
  command: string;
  /** The real path names the minor version, so a Python that was upgraded away is noticed as a missing file. */
  interpreter: string;
}

const PRINT_INTERPRETER = "import json, os, sys; print(json.dumps(os.path.realpath(sys.executable)))";

/** A Python that has pip: the one in DUCKEXT_PYTHON, or else the first on the PATH. */
export function findPython(): Python | undefined {
  const chosen = process.env.DUCKEXT_PYTHON;
  for (const command of chosen ? [chosen] : ["python3", "python", "py"]) {
    const result = run(command, ["-I", "-c", PRINT_INTERPRETER]);
    if (result.ok && run(command, ["-m", "pip", "--version"]).ok) {
      return { command, interpreter: JSON.parse(result.stdout) as string };
    }
  }
  return undefined;
}

/** Installs wheels into `dir`. Nothing is compiled, and none of their code runs. */
export function pipInstall(
  { command }: Python,
  dir: string,
  requirements: readonly string[],
  options?: RunOptions,
): RunResult {
  const flags = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check"];
  return run(command, ["-m", "pip", "install", "--target", dir, ...flags, ...requirements], {
    ...options,
    cwd: dir,
    env: { PIP_USER: "0", PIP_REQUIRE_VIRTUALENV: "0" },
  });
}

export const pipFailure = ({ stderr }: RunResult): string => stderr.trim().split(/\r?\n/).at(-1) ?? "";

import { readdirSync } from "node:fs";
import { UserError } from "../support/errors.js";
import { run } from "../support/process.js";

// The real path names the minor version, so a Python that was upgraded away is noticed as a missing file.
const PRINT_INTERPRETER = "import json, os, sys; print(json.dumps(os.path.realpath(sys.executable)))";

function findPython(version: string): { command: string; interpreter: string } {
  const chosen = process.env.DUCKEXT_PYTHON;
  for (const command of chosen ? [chosen] : ["python3", "python", "py"]) {
    const result = run(command, ["-I", "-c", PRINT_INTERPRETER]);
    if (result.ok && run(command, ["-m", "pip", "--version"]).ok) {
      return { command, interpreter: JSON.parse(result.stdout) as string };
    }
  }
  throw new UserError(
    `DuckDB ${version} is not to be had from npm, and there is no Python with pip to install it with.`,
    "Install Python 3 and pip, name one in DUCKEXT_PYTHON, or choose another release with --duckdb.",
  );
}

/** Gives the module's path within `dir`, and the Python that it was installed for. */
export function installFromPython(version: string, dir: string): { library: string; interpreter: string } {
  const { command, interpreter } = findPython(version);
  const flags = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check"];
  // Older clients need pytz to hand over a TIMESTAMPTZ.
  const result = run(command, ["-m", "pip", "install", "--target", dir, ...flags, `duckdb==${version}`, "pytz"], {
    cwd: dir,
    env: { PIP_USER: "0", PIP_REQUIRE_VIRTUALENV: "0" },
  });
  if (!result.ok) {
    const reason = result.stderr.trim().split(/\r?\n/).at(-1);
    throw new UserError(
      `DuckDB ${version} is not to be had from npm, and pip could not install it: ${reason}`,
      `Check the release number and the network, and that the release supports ${interpreter}.`,
    );
  }
  const library = readdirSync(dir, { recursive: true, encoding: "utf8" }).find((path) =>
    /duckdb\.[^\\/]*\.(so|pyd)$/.test(path),
  );
  if (!library) throw new UserError(`Python's duckdb ${version} holds no native module.`, "Choose another release.");
  return { library, interpreter };
}

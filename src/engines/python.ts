import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { OLDEST_PYTHON_MINOR } from "../ecosystem/python.js";
import { UserError } from "../support/errors.js";
import { host } from "../support/host.js";
import { findPrograms, run } from "../support/process.js";

export interface Python {
  /** Its own path, which no version manager can turn to another Python in another folder. */
  command: string;
  /** The real path names the minor version, so a Python that was upgraded away is noticed as a missing file. */
  interpreter: string;
  /** Such as `3.12.1`. */
  version: string;
}

/** A Python that serves, or else a sentence that says what was found. */
export type PythonSearch = { python: Python } | { python?: undefined; lack: string };

interface Facts extends Python {
  hasPip: boolean;
  isUsual: boolean;
  /** As Python names the processor, which may be an emulated one. */
  machine: string;
}

const ANSWER_LIMIT_MS = 30_000;
const MAX_NAMED = 3;
const PROCESSORS: Record<string, RegExp> = { x64: /^(?:x86_64|amd64)$/, arm64: /^(?:arm64|aarch64)$/ };

/** Python 2 runs it too. The empty entry of the path is the project's folder, whose files must not be imported. */
const TELL_FACTS = `
import sys
sys.path = [entry for entry in sys.path if entry]
import json, os, sysconfig
try:
    import pip
except ImportError:
    pip = None
machine = os.uname()[4] if hasattr(os, "uname") else sysconfig.get_platform().split("-")[-1]
print(json.dumps({
    "command": sys.executable,
    "interpreter": os.path.realpath(getattr(sys, "_base_executable", sys.executable)),
    "version": "%d.%d.%d" % sys.version_info[:3],
    "hasPip": pip is not None,
    "isUsual": "PyPy" not in sys.version and not sysconfig.get_config_var("Py_GIL_DISABLED"),
    "machine": machine if sys.maxsize > 2 ** 32 else "32-bit processors",
}))`;

function linesOf(program: string, ...args: string[]): string[] {
  const { ok, stdout } = run(program, args, { timeoutMs: ANSWER_LIMIT_MS });
  return ok ? stdout.trim().split(/\r?\n/) : [];
}

function factsOf(command: string): Facts | undefined {
  try {
    const facts = JSON.parse(linesOf(command, "-B", "-c", TELL_FACTS).at(-1) ?? "") as Facts;
    return typeof facts.version === "string" ? facts : undefined;
  } catch {
    return undefined;
  }
}

function objectionTo({ version, hasPip, isUsual, machine }: Facts, oldestMinor: number): string | undefined {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 3 || minor < oldestMinor) return "is too old";
  if (!isUsual) return "is PyPy or free-threaded, for which DuckDB has no package";
  // It could not load the extension, which is built for the processor that Node runs on.
  if (PROCESSORS[process.arch]?.test(machine) === false) return `is for ${machine}, and Node is for ${process.arch}`;
  return hasPip ? undefined : "has no pip";
}

function newestFirst(dir: string, pattern: RegExp): string[] {
  try {
    const names = readdirSync(dir).filter((name) => pattern.test(name));
    return names.sort((a, b) => b.localeCompare(a, "en", { numeric: true })).map((name) => join(dir, name));
  } catch {
    return [];
  }
}

/** The launcher marks its default with a `*`, which older ones put after the path. */
const launcherPythons = (launcher: string): string[] =>
  linesOf(launcher, "-0p").flatMap((line) => /^\s*-\S+[\s*]+(.+?)[\s*]*$/.exec(line)?.[1] ?? []);

function uvPythons(): string[] {
  const [dir] = linesOf("uv", "--color=never", "python", "dir");
  return dir ? newestFirst(dir, /^cpython-3/).map((home) => join(home, host.pythonInItsHome)) : [];
}

function pyenvPythons(): string[] {
  const [root] = linesOf("pyenv", "root");
  return root ? newestFirst(join(root, "versions"), /^3\.\d/).map((home) => join(home, host.pythonInItsHome)) : [];
}

/** The quick and likely ones come first. A version manager is only asked what it has, and so installs nothing. */
function* candidates(): Generator<string> {
  // Only by its bare name is a Python from the Microsoft Store found.
  for (const name of host.pythonCommands) yield* [name, ...findPrograms(name).slice(1)];
  for (const folder of (process.env.PATH ?? "").split(delimiter).filter(Boolean)) {
    yield* newestFirst(folder, /^python3\.\d+(?:\.exe)?$/);
  }
  if (host.pythonLauncher) yield* launcherPythons(host.pythonLauncher);
  yield* uvPythons();
  yield* pyenvPythons();
}

/** Looks for Python 3 of at least this minor version, with pip. DUCKEXT_PYTHON names the only one to try. */
export function searchPython(oldestMinor: number): PythonSearch {
  const chosen = process.env.DUCKEXT_PYTHON;
  const refused = new Map<string, string>();
  for (const command of chosen ? [chosen] : candidates()) {
    const facts = factsOf(command);
    if (!facts) continue;
    const objection = objectionTo(facts, oldestMinor);
    if (!objection) return { python: facts };
    const key = `${facts.version} ${objection}`;
    if (!refused.has(key)) refused.set(key, `Python ${facts.version} (${facts.command}) ${objection}.`);
  }
  const sentences = [...refused.values()].slice(0, MAX_NAMED).join(" ");
  if (chosen)
    return { lack: `DUCKEXT_PYTHON names ${chosen}${sentences ? `. ${sentences}` : ", which does not run."}` };
  return { lack: sentences || "No Python was found." };
}

/** A Python for installing tools that come as wheels. */
export const findPython = (): Python | undefined => searchPython(OLDEST_PYTHON_MINOR).python;

function pythonHelp(oldestMinor: number): string {
  if (process.env.DUCKEXT_PYTHON) return `Name Python 3.${oldestMinor} or later in DUCKEXT_PYTHON, or unset it.`;
  return `${host.installHelp("python")} If you have one that was not found, name it in DUCKEXT_PYTHON.`;
}

/** A DuckDB release comes only as a Python package, and this machine has no Python that can run it. */
export class NeedsPython extends UserError {
  /** The help without the `alternative`, which is a way to do without Python. */
  readonly installHelp: string;

  constructor(release: string, oldestMinor: number, lack: string, alternative = "") {
    const help = pythonHelp(oldestMinor);
    super(
      `DuckDB ${release} needs Python 3.${oldestMinor} or later, with pip. ${lack}`,
      `${help} ${alternative}`.trim(),
    );
    this.installHelp = help;
  }
}

import semver from "semver";
import { host, type Tool } from "../../../support/host.js";
import { type RunResult, run } from "../../../support/process.js";

export interface Row {
  name: string;
  /** `missing` stops a build or a test here. What is `absent` is optional, or comes by itself. */
  state: "ok" | "absent" | "missing";
  text: string;
  /** For the user to paste. */
  command?: string;
}

export interface ToolCheck {
  name: string;
  tool: Tool;
  /** Prints the version when `--version` is added. */
  command: readonly string[];
  cwd?: string;
  /** The oldest version that serves, and the cure for an older one if that is not to install the tool. */
  oldest?: string;
  updateHelp?: string;
}

const ANSWER_LIMIT_MS = 60_000;

export const optional = (row: Row): Row => (row.state === "missing" ? { ...row, state: "absent" } : row);

export const missing = (name: string, text: string): Row => ({ name, state: "missing", text });

/** Asking rustup for a version would otherwise make it download the toolchain that the project names. */
export const ask = ([program = "", ...args]: readonly string[], cwd?: string, input?: string): RunResult =>
  run(program, args, { cwd, input, timeoutMs: ANSWER_LIMIT_MS, env: { RUSTUP_AUTO_INSTALL: "0" } });

/** Why a program failed, in one line. */
export function complaintOf({ stderr, stdout, timedOut, status, signal }: RunResult): string {
  const lines = `${stderr}\n${stdout}`.trim().split(/\r?\n/);
  const said = lines.find((line) => /error/i.test(line)) ?? lines[0];
  return timedOut ? "no answer" : said || (signal ?? `exit code ${status}`);
}

/** Runs a tool, and holds its version to what the build needs. */
export function checkTool({ name, tool, command, cwd, oldest, updateHelp }: ToolCheck): Row {
  const help = host.installHelp(tool);
  const result = ask([...command, "--version"], cwd);
  if (result.missing) return missing(name, help);
  if (!result.ok) return missing(name, `${command[0]} does not run (${complaintOf(result)}). ${help}`);
  const version = /(?<![\w.-])\d+\.\d+(?:\.\d+)?/.exec(result.stdout)?.[0];
  const [has, needs] = [semver.coerce(version), semver.coerce(oldest)];
  if (has && needs && semver.lt(has, needs)) {
    return missing(name, `${version} is too old: the build needs ${oldest}. ${updateHelp ?? help}`);
  }
  return { name, state: "ok", text: version ?? "It runs, but tells no version." };
}

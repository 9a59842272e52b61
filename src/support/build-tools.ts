import { UserError } from "./errors.js";
import { host, type Tool } from "./host.js";
import { type RunOptions, type RunResult, run } from "./process.js";

export type { Tool };

const TITLES: Record<Tool, string> = {
  cargo: "cargo",
  cmake: "cmake",
  make: "make",
  ninja: "ninja",
  compiler: "a C and C++ compiler",
  git: "git",
  npm: "npm",
  python: "Python",
};

export const installHelp = (tool: Tool): string => host.installHelp(tool);

export const missingTool = (tool: Tool): UserError =>
  new UserError(`The build needs ${TITLES[tool]}, which is not on the PATH.`, installHelp(tool));

const isKnownTool = (name: string): name is Tool => Object.hasOwn(TITLES, name);

export const missingProgram = (name: string): UserError =>
  isKnownTool(name) ? missingTool(name) : new UserError(`The build cannot start ${name}.`, "Install it again.");

/** As `run`, for a program that the build cannot do without. */
export function runTool(tool: "cargo" | "cmake" | "make", args: readonly string[], options?: RunOptions): RunResult {
  const result = run(tool, args, options);
  if (result.missing) throw missingTool(tool);
  return result;
}

import { UserError } from "./errors.js";
import { type RunOptions, type RunResult, run } from "./process.js";

function installHint(debian: string, macos: string, windows: string): string {
  if (process.platform === "win32") return windows;
  return process.platform === "darwin"
    ? macos
    : `Install it with your package manager, as in \`apt install ${debian}\`.`;
}

const XCODE = "Run `xcode-select --install`.";

const TOOLS = {
  cargo: { title: "cargo", cure: "Install Rust from https://rustup.rs, then open a new terminal." },
  cmake: {
    title: "cmake",
    cure: installHint("cmake", "Run `brew install cmake`.", "Run `winget install Kitware.CMake`."),
  },
  make: { title: "make", cure: installHint("make", XCODE, "Run `winget install ezwinports.make`.") },
  compiler: {
    title: "a C and C++ compiler",
    cure: installHint("build-essential", XCODE, "Install the C++ workload of Visual Studio's Build Tools."),
  },
};

export type Tool = keyof typeof TOOLS;

export const installHelp = (tool: Tool): string => TOOLS[tool].cure;

export const missingTool = (tool: Tool): UserError =>
  new UserError(`The build needs ${TOOLS[tool].title}, which is not on the PATH.`, TOOLS[tool].cure);

const isKnownTool = (name: string): name is Tool => Object.hasOwn(TOOLS, name);

export const missingProgram = (name: string): UserError =>
  isKnownTool(name) ? missingTool(name) : new UserError(`The build cannot start ${name}.`, "Install it again.");

/** As `run`, for a program that the build cannot do without. */
export function runTool(tool: "cargo" | "cmake" | "make", args: readonly string[], options?: RunOptions): RunResult {
  const result = run(tool, args, options);
  if (result.missing) throw missingTool(tool);
  return result;
}

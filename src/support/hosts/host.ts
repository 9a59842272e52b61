export type Tool = "cargo" | "cmake" | "make" | "ninja" | "compiler" | "git" | "npm" | "python";

/** What differs between the systems that duckext runs on. No other file asks which one this is. */
export interface Host {
  /** DuckDB's name for the system: `linux`, `osx`, `windows`, or Node's name for any other. */
  system: string;
  /** The file name of a program. */
  program(name: string): string;
  /** The file names that a shared library may have, the usual one first. */
  sharedLibraries(name: string): string[];
  /** Matches the file name of the native module in Python's duckdb. */
  pythonModule: RegExp;
  /** The commands that may start a Python, in the order to try them. */
  pythonCommands: readonly string[];
  /** The program that lists the Pythons which the system knows of. */
  pythonLauncher: string | undefined;
  /** Where the interpreter lies in a folder that a Python was installed into. */
  pythonInItsHome: string;
  /** Where npm's script may lie, given Node's folder. It is empty where `npm` can be started without a shell. */
  npmScripts(nodeDir: string): string[];
  /** Whether a library may leave symbols undefined, for the process that loads it to supply. */
  bindsAtLoad: boolean;
  /** Whether CMake, left to itself, looks for Visual Studio. */
  usesVisualStudio: boolean;
  /** Whether a program can be signalled together with the programs that it started. */
  hasProcessGroups: boolean;
  /** Whether a write to a terminal is complete when it returns. */
  writesAtOnce: boolean;
  /** A path with `/` between its parts, as CMake and SQL want it. */
  slashed(path: string): string;
  /** Where the system keeps a user's cache for duckext. */
  cacheHome(env: NodeJS.ProcessEnv): string | undefined;
  /** One argument of a command that is printed for the user to paste. */
  shellQuote(argument: string): string;
  /** The command that removes folders, for the user to paste. */
  removeCommand: string;
  /** A sentence that says how to install a tool. */
  installHelp(tool: Tool): string;
}

import type { Host } from "./host.js";

export const RUSTUP = "Install Rust from https://rustup.rs, then open a new terminal.";

/** What Linux and macOS have in common. */
export const POSIX = {
  program: (name) => name,
  pythonModule: /^_?duckdb(?:\.[\w-]+)?\.so$/,
  pythonCommands: ["python3", "python"],
  pythonLauncher: undefined,
  pythonInItsHome: "bin/python3",
  npmScripts: () => [],
  bindsAtLoad: true,
  usesVisualStudio: false,
  hasProcessGroups: true,
  writesAtOnce: true,
  slashed: (path) => path,
  shellQuote: (argument) => (/^[\w@%+=:,./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", `'\\''`)}'`),
  removeCommand: "rm -rf",
} satisfies Partial<Host>;

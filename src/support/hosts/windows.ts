import { delimiter, join } from "node:path";
import type { Host, Tool } from "./host.js";

const winget = (id: string): string => `Run \`winget install ${id}\`, then open a new terminal.`;

const INSTALL_HELP: Record<Tool, string> = {
  cargo: winget("Rustlang.Rustup"),
  cmake: winget("Kitware.CMake"),
  make: winget("ezwinports.make"),
  ninja: winget("Ninja-build.Ninja"),
  compiler:
    "Run `winget install Microsoft.VisualStudio.2022.BuildTools " +
    '--override "--passive --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended"`.',
  git: winget("Git.Git"),
  npm: winget("OpenJS.NodeJS.LTS"),
  python: winget("Python.Python.3.13"),
};

function quoteForCmd(argument: string): string {
  if (/^[\w+:./\\-]+$/.test(argument)) return argument;
  // Backslashes count only before a quote, and cmd fills in `%name%` even between quotes.
  const quoted = (part: string): string => `"${part.replace(/(?<!\\)\\+(?="|$)/g, "$&$&").replaceAll('"', '""')}"`;
  return argument.split("%").map(quoted).join("^%");
}

export const WINDOWS: Host = {
  system: "windows",
  program: (name) => `${name}.exe`,
  // MinGW gives a library the second name.
  sharedLibraries: (name) => [`${name}.dll`, `lib${name}.dll`],
  pythonModule: /^_?duckdb(?:\.[\w-]+)?\.pyd$/,
  pythonCommands: ["python", "python3"],
  pythonLauncher: "py",
  pythonInItsHome: "python.exe",
  npmScripts: (nodeDir) =>
    [nodeDir, ...(process.env.PATH ?? "").split(delimiter).filter(Boolean)].map((folder) =>
      join(folder, "node_modules", "npm", "bin", "npm-cli.js"),
    ),
  bindsAtLoad: false,
  usesVisualStudio: true,
  hasProcessGroups: false,
  writesAtOnce: false,
  slashed: (path) => path.replaceAll("\\", "/"),
  cacheHome: ({ LOCALAPPDATA }) => LOCALAPPDATA && join(LOCALAPPDATA, "duckext", "Cache"),
  shellQuote: quoteForCmd,
  removeCommand: "rmdir /s /q",
  installHelp: (tool) => INSTALL_HELP[tool],
};

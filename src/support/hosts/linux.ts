import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Host, Tool } from "./host.js";
import { POSIX, RUSTUP } from "./posix.js";

/** `packages` names those that are not called as the tool is. */
interface PackageManager {
  command: string;
  packages: Partial<Record<Tool, string>>;
}

const APT: PackageManager = {
  command: "apt install",
  packages: { compiler: "build-essential", ninja: "ninja-build", python: "python3-pip" },
};

const PACKAGE_MANAGERS: readonly PackageManager[] = [
  APT,
  { command: "dnf install", packages: { compiler: "gcc-c++", ninja: "ninja-build", python: "python3-pip" } },
  { command: "zypper install", packages: { compiler: "gcc-c++", python: "python3-pip" } },
  { command: "pacman -S", packages: { compiler: "base-devel", python: "python-pip" } },
  { command: "apk add", packages: { compiler: "build-base", ninja: "samurai", python: "py3-pip" } },
];

function isInstalled({ command }: PackageManager): boolean {
  const folders = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), "/usr/bin", "/sbin"];
  return folders.some((folder) => existsSync(join(folder, command.replace(/ .*/, ""))));
}

export const LINUX: Host = {
  ...POSIX,
  system: "linux",
  sharedLibraries: (name) => [`lib${name}.so`],
  cacheHome: ({ HOME }) => HOME && join(HOME, ".cache", "duckext"),
  installHelp(tool) {
    if (tool === "cargo") return RUSTUP;
    const { command, packages } = PACKAGE_MANAGERS.find(isInstalled) ?? APT;
    // A distribution that is a few years old has no Python that is new enough.
    if (tool === "python") return `Run \`uv python install\`, or on a recent system \`${command} ${packages.python}\`.`;
    return `Install it with your package manager, as in \`${command} ${packages[tool] ?? tool}\`.`;
  },
};

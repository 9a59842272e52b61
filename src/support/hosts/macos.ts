import { join } from "node:path";
import type { Host, Tool } from "./host.js";
import { POSIX, RUSTUP } from "./posix.js";

const XCODE = "Run `xcode-select --install`.";

const INSTALL_HELP: Record<Tool, string> = {
  cargo: RUSTUP,
  cmake: "Run `brew install cmake`.",
  make: XCODE,
  ninja: "Run `brew install ninja`.",
  compiler: XCODE,
  git: XCODE,
  npm: "Run `brew install node`.",
  python: "Run `brew install python`.",
};

export const MACOS: Host = {
  ...POSIX,
  system: "osx",
  // CMake gives a MODULE library the second name.
  sharedLibraries: (name) => [`lib${name}.dylib`, `lib${name}.so`],
  cacheHome: ({ HOME }) => HOME && join(HOME, "Library", "Caches", "duckext"),
  installHelp: (tool) => INSTALL_HELP[tool],
};

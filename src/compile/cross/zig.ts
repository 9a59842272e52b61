import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ensureCached } from "../../engines/cache.js";
import type { Log } from "../../engines/engine.js";
import { findPython, pipInstall } from "../../engines/pip.js";
import { cacheDir } from "../../support/cache-dir.js";
import { UserError } from "../../support/errors.js";
import { run } from "../../support/process.js";

export const ZIG_VERSION = "0.16.0";

export interface Zig {
  program: string;
  /** Holds a folder of headers for each C library. */
  libcHeaders: string;
  env: Record<string, string>;
}

const zigDir = (): string => resolve(cacheDir(), "zig", `${ZIG_VERSION}-${process.platform}-${process.arch}`);
const programIn = (dir: string): string => join(dir, "ziglang", process.platform === "win32" ? "zig.exe" : "zig");

export const hasZig = (): boolean => existsSync(programIn(zigDir()));

function install(staging: string, log: Log): void {
  const python = findPython();
  if (!python) {
    throw new UserError(
      "Compiling for another platform needs zig, and there is no Python with pip to install it with.",
      "Install Python 3 and pip, or name one in DUCKEXT_PYTHON.",
    );
  }
  log(`Installing zig ${ZIG_VERSION} with pip: 100 MB to fetch, 400 MB on disk (first use only)`);
  if (pipInstall(python, staging, [`ziglang==${ZIG_VERSION}`], { showOutput: true }).ok) return;
  throw new UserError(
    `Compiling for another platform needs zig, and pip could not install ziglang ${ZIG_VERSION}.`,
    "pip's messages are above. Check the network and the disk, and try again.",
  );
}

function findOrInstall(log: Log): Zig {
  const works = (dir: string): boolean => run(programIn(dir), ["version"]).ok;
  const dir = ensureCached({ dir: zigDir(), title: "zig", install: (staging) => install(staging, log), works }, log);
  // zig builds each platform's C library once, and keeps it there.
  const built = `${dir}-built`;
  return {
    program: programIn(dir),
    libcHeaders: join(dir, "ziglang", "lib", "libc", "include"),
    env: { ZIG_GLOBAL_CACHE_DIR: built, ZIG_LOCAL_CACHE_DIR: built },
  };
}

let outcome: Zig | UserError | undefined;

/** Tells where zig is, installing it into the cache first if need be. A process tries that only once. */
export function ensureZig(log: Log): Zig {
  try {
    outcome ??= findOrInstall(log);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    outcome = error;
  }
  if (outcome instanceof UserError) throw outcome;
  return outcome;
}

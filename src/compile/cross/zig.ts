import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ensureCached } from "../../engines/cache.js";
import type { Log } from "../../engines/engine.js";
import { pipFailure, pipInstall } from "../../engines/pip.js";
import { findPython } from "../../engines/python.js";
import { cacheDir } from "../../support/cache-dir.js";
import { UserError } from "../../support/errors.js";
import { host, MACHINE } from "../../support/host.js";
import { makeOwnFolder } from "../../support/own-folder.js";
import { run } from "../../support/process.js";

const ZIG_VERSION = "0.16.0";

export interface Zig {
  program: string;
  /** Holds a folder of headers for each C library. */
  libcHeaders: string;
  env: Record<string, string>;
}

const zigDir = (): string => resolve(cacheDir(), "zig", `${ZIG_VERSION}-${MACHINE}`);
const programIn = (dir: string): string => join(dir, "ziglang", host.program("zig"));

/** Where zig is, once it is installed. */
export const zigProgram = (): string => programIn(zigDir());

function install(staging: string, log: Log): void {
  const python = findPython();
  if (!python) {
    throw new UserError(
      "Compiling for another platform needs zig, and there is no Python with pip to install it with.",
      host.installHelp("python"),
    );
  }
  log(`Installing zig ${ZIG_VERSION} with pip: 100 MB to fetch, 400 MB on disk (first use only)`);
  const result = pipInstall(python, staging, [`ziglang==${ZIG_VERSION}`]);
  if (result.ok) return;
  throw new UserError(
    `Compiling for another platform needs zig, and pip could not install ziglang ${ZIG_VERSION}: ${pipFailure(result)}`,
    "Check `pip config list` and the room on the disk, then try again.",
  );
}

function findOrInstall(log: Log): Zig {
  const works = (dir: string): boolean => run(programIn(dir), ["version"]).ok;
  const dir = ensureCached({ dir: zigDir(), title: "zig", install: (staging) => install(staging, log), works }, log);
  // zig builds each platform's C library once, and keeps it there.
  const built = `${dir}-built`;
  makeOwnFolder(built, (folder) => ["h", "o", "tmp"].some((name) => existsSync(join(folder, name))));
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

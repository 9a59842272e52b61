import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, tempDir } from "./files.js";
import { commitAll, git } from "./run.js";

/** This project's files as they are now, committed in a new repository with nothing built or installed. */
export function snapshotRepository() {
  const dir = tempDir();
  for (const path of git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(dir, path));
  }
  return { dir, commit: commitAll(dir) };
}

/** A user's shell has none of what `npm test` sets about this project. */
export const OUTSIDE_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) =>
      /^(?:npm_(?:package|lifecycle|command|config_(?:local_prefix|foreground_scripts))|INIT_CWD)/.test(name),
    )
    .map((name) => [name, undefined]),
);

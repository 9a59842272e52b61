import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { isProjectFolder, locateProject } from "../project/find-root.js";
import { writeAtomically } from "../support/atomic-write.js";
import { UserError } from "../support/errors.js";
import { git, gitAnswer, gitMissing, gitOrThrow } from "../support/git.js";
import { packageRoot } from "../support/package-info.js";
import { quote } from "../support/text.js";
import { isTaken } from "../support/transaction.js";
import { findManager, type HookManager } from "./managers.js";
import { HOOK_SCRIPT, KEPT_HOOK, MARK, refreshed } from "./script.js";

export interface HookChange {
  /** The hook's file. */
  path: string;
  /** Where the hook that was there before is now, or was until it was put back. */
  kept?: string;
  /** The hook was there already, and stops a commit for older findings too. */
  judgesAll?: boolean;
  /** Set when nothing was installed, as this tool owns the hooks. */
  manager?: HookManager;
}

function locate(dir: string) {
  // One question at a time, as a path may hold a line break.
  const ask = (...args: string[]): string => {
    const { ok, missing, stdout } = git(dir, ["rev-parse", ...args]);
    if (missing) throw gitMissing();
    if (!ok) throw new UserError(`${quote(resolve(dir))} is not in a git repository.`, "Run `git init` first.");
    return stdout.replace(/\n$/, "");
  };
  const [root, hooks, prefix] = [ask("--show-toplevel"), ask("--git-path", "hooks"), ask("--show-prefix")];
  const hooksDir = resolve(dir, hooks);
  const path = join(hooksDir, "pre-commit");
  const current = existsSync(path) ? readFileSync(path, "latin1") : "";
  return { root, prefix, hooksDir, path, kept: join(hooksDir, KEPT_HOOK), current, isOurs: current.includes(MARK) };
}

/** Makes git check what is staged before each commit in the repository that holds `dir`. */
export function installHook(dir: string): HookChange {
  const { root, hooksDir, path, kept, current, isOurs } = locate(dir);
  const manager = isOurs ? undefined : findManager(root, hooksDir, current);
  if (manager) return { path, manager };
  const displaces = isTaken(path) && !isOurs;
  if (displaces && isTaken(kept)) {
    throw new UserError(
      `Both ${quote(path)} and ${quote(kept)} exist, and neither is duckext's hook.`,
      "Merge the two into the first, and try again.",
    );
  }

  mkdirSync(hooksDir, { recursive: true });
  const found = locateProject(dir);
  const project = (isProjectFolder(found.root) && locate(found.home).prefix) || ".";
  const settings = { node: process.execPath, launcher: join(packageRoot(), "bin", "duckext.js"), project };
  for (const [key, value] of Object.entries(settings))
    gitOrThrow(dir, ["config", "--local", "--", `duckext.${key}`, value]);
  if (displaces) renameSync(path, kept);
  try {
    // The user may have added flags to an installed hook.
    if (!isOurs) writeAtomically(path, HOOK_SCRIPT, 0o755);
    else if (refreshed(current) !== current) writeAtomically(path, Buffer.from(refreshed(current), "latin1"));
  } catch (error) {
    if (displaces) renameSync(kept, path);
    throw error;
  }
  return { path, kept: isTaken(kept) ? kept : undefined, judgesAll: isOurs && !current.includes("--since") };
}

/** What checks the commits of the repository that holds `dir`. */
export function hookState(dir: string): "installed" | "broken" | "absent" | HookManager {
  const { root, hooksDir, current, isOurs } = locate(dir);
  if (!isOurs) return findManager(root, hooksDir, current) ?? "absent";
  const launcher = gitAnswer(dir, ["config", "--local", "duckext.launcher"]);
  return launcher === undefined ? "absent" : existsSync(launcher) ? "installed" : "broken";
}

/** Puts back the hook that was there before. It gives `undefined` when ours was not installed. */
export function uninstallHook(dir: string): HookChange | undefined {
  const { path, kept, isOurs } = locate(dir);
  gitAnswer(dir, ["config", "--local", "--remove-section", "duckext"]);
  if (!isOurs) return undefined;
  if (!isTaken(kept)) {
    rmSync(path);
    return { path };
  }
  renameSync(kept, path);
  return { path, kept };
}

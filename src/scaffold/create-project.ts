import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import { quote } from "../support/text.js";
import { allOrNothing, isTaken, remove, type Transaction } from "../support/transaction.js";
import type { ProjectPlan } from "./plan.js";
import { submoduleSteps } from "./submodules.js";
import type { ScaffoldFile } from "./template-files.js";
import type { Submodule } from "./templates/definition.js";

export interface GitSetup {
  git: boolean;
  submodules: boolean;
}

/** What was done of the setup. The files are complete without it, so a failure there is no reason to undo them. */
export interface CreatedProject extends GitSetup {
  failure?: string;
}

export const hasRepository = (dir: string): boolean => existsSync(join(dir, ".git"));

/** What a folder holds apart from `.git`. */
export const filesIn = (dir: string): string[] => readdirSync(dir).filter((entry) => entry !== ".git");

export function refuseOccupied(dir: string): void {
  if (!isTaken(dir)) return;
  const help = "Name a new or an empty folder.";
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${quote(dir)} exists and is not a folder.`, help);
  }
  const [first] = filesIn(dir);
  if (first === undefined) return;
  throw new UserError(
    `${quote(dir)} is not empty: it holds ${quote(first)}. Nothing was written.`,
    `${help} For a project that exists, \`duckext init\` writes the descriptor.`,
  );
}

function initRepository(dir: string, branch: string, transaction: Transaction): string | undefined {
  if (isTaken(join(dir, ".git"))) return undefined;
  transaction.onUndo(() => remove(join(dir, ".git")));
  const result = git(dir, ["init", "--quiet", `--initial-branch=${branch}`]);
  if (result.ok) return undefined;
  return result.missing ? "git is not installed." : `git init failed: ${result.stderr.trim()}`;
}

function addSubmodules(dir: string, submodules: readonly Submodule[], transaction: Transaction): string | undefined {
  const paths = submodules.map(({ path }) => path);
  const storeOf = (path: string): string => join(dir, ".git", "modules", path);
  const neverCloned = paths.filter((path) => !isTaken(storeOf(path)));
  transaction.onUndo(() => {
    // The repository may be the user's own, which stays. A clone left in it would make the next try fail.
    git(dir, ["update-index", "--force-remove", "--", ".gitmodules", ...paths]);
    for (const path of paths) remove(join(dir, path));
    for (const path of neverCloned) {
      git(dir, ["config", "--local", "--remove-section", `submodule.${path}`]);
      remove(storeOf(path));
    }
  });
  const failed = submoduleSteps(submodules).find((step) => !git(dir, step, { showOutput: true }).ok);
  return failed && `git ${failed.join(" ")} failed.`;
}

export function createProject(
  dir: string,
  plan: ProjectPlan,
  files: readonly ScaffoldFile[],
  setup: GitSetup,
): Promise<CreatedProject> {
  refuseOccupied(dir);
  return allOrNothing(async (transaction) => {
    for (const { path, content } of files) transaction.create(join(dir, path), content);
    if (!setup.git) return { git: hasRepository(dir), submodules: false };
    const initFailure = initRepository(dir, plan.ref, transaction);
    if (initFailure || !setup.submodules) return { git: !initFailure, submodules: false, failure: initFailure };
    await transaction.checkpoint();
    const failure = addSubmodules(dir, plan.template.submodules, transaction);
    return { git: true, submodules: !failure, failure };
  });
}

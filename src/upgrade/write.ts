import { relative } from "node:path";
import { UserError } from "../support/errors.js";
import { git } from "../support/git.js";
import { quote } from "../support/text.js";
import { allOrNothing } from "../support/transaction.js";
import { readDiskFile } from "../tree/disk.js";
import { withSlashes } from "../tree/paths.js";
import type { Change } from "./draft.js";

const ANYWAY = "or pass --allow-dirty to go on with no way back";

/** Refuses unless git can show, and take back, all that the upgrade does. */
export function refuseUnsaved(root: string, changes: readonly Change[]): void {
  const edited = changes.filter(({ before }) => before).map(({ path }) => withSlashes(relative(root, path)));
  const ask = (...args: string[]) => git(root, ["--literal-pathspecs", "--no-optional-locks", ...args]);
  const status = ask("status", "--porcelain", "-z", "-unormal", "--ignore-submodules=all", "--", ".", ...edited);
  if (status.missing) throw new UserError("git is not installed.", `Install it, ${ANYWAY}.`);
  if (!status.ok && !status.stderr.includes("not a git repository")) {
    throw new UserError(`git status failed: ${status.stderr.trim()}`, `Mend that, ${ANYWAY}.`);
  }
  if (!status.ok) throw new UserError(`${quote(root)} is not in a git repository.`, `Commit it to one, ${ANYWAY}.`);
  const [first] = status.stdout.split("\0");
  if (first) {
    throw new UserError(
      `There are uncommitted changes, such as ${quote(first.slice(3))}. Nothing was written.`,
      `Commit or stash them, ${ANYWAY}.`,
    );
  }
  const tracked = new Set(ask("ls-files", "-z", "--", ...edited).stdout.split("\0"));
  const ignored = edited.find((path) => !tracked.has(path));
  if (ignored) {
    throw new UserError(`git ignores ${quote(ignored)}, which needs an edit.`, `Commit it, ${ANYWAY}.`);
  }
}

export function writeChanges(changes: readonly Change[]): Promise<void> {
  return allOrNothing((transaction) => {
    for (const { path, before, after } of changes) {
      const now = readDiskFile(path);
      const holds = (bytes: Uint8Array): boolean => now instanceof Uint8Array && Buffer.compare(now, bytes) === 0;
      if (!before) transaction.create(path, after);
      else if (holds(before)) transaction.replace(path, after);
      // Through a link, one file may have two paths.
      else if (!holds(after)) {
        throw new UserError(`${quote(path)} changed meanwhile, so nothing was written.`, "Run the command again.");
      }
    }
  });
}
